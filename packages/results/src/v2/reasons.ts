import { parseJson, quote } from '../json.js';
import type { Entry, Issue } from '../model.js';

// V2 has no place for the reason of an acceptance, so it goes in a comment, which Betterer passes over.
const PREFIX = '// accepted ';

type Note = [reason: string, path?: string, line?: number | undefined, column?: number | undefined];

export function printReasons(entry: Entry): string[] {
  const notes: Note[] = [];
  if (entry.kind === 'value' && entry.reason !== undefined) notes.push([entry.reason]);
  for (const [path, issues] of entry.kind === 'issues' ? entry.files : []) {
    for (const { reason, v2 } of issues)
      if (reason !== undefined) notes.push([reason, path, v2?.line, v2?.column]);
  }
  return notes.map((note) => `${PREFIX}${quote(note)}\n`).sort();
}

/** Gives the entry the reasons that the comment lines before it hold. */
export function applyReasons(entry: Entry, comments: string[]): void {
  for (const comment of comments) {
    const note = comment.startsWith(PREFIX) ? parseJson(comment.slice(PREFIX.length)) : undefined;
    if (!Array.isArray(note) || typeof note[0] !== 'string') continue;
    const [reason, path = '', line, column] = note as Note;
    const isMeant = ({ v2, reason: given }: Issue): boolean =>
      given === undefined && v2?.line === line && v2?.column === column;
    const target = entry.kind === 'value' ? entry : entry.files.get(path)?.find(isMeant);
    if (target) target.reason = reason;
  }
}
