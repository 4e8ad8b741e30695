import { append } from './collections.js';
import type { Issue, IssuesEntry } from './model.js';

/** An issue with the path under which the record lists it. */
export interface Placed<Of extends Issue = Issue> {
  path: string;
  issue: Of;
}

export function placedIssues<Of extends Issue>(files: ReadonlyMap<string, readonly Of[]>): Placed<Of>[] {
  return [...files].flatMap(([path, issues]) => issues.map((issue) => ({ path, issue })));
}

export function issuesEntry(placed: Iterable<Placed>): IssuesEntry {
  const files = new Map<string, Issue[]>();
  for (const { path, issue } of placed) append(files, path, issue);
  return { kind: 'issues', files };
}

export function countIssues({ files }: IssuesEntry): number {
  return [...files.values()].reduce((count, issues) => count + issues.length, 0);
}

/** A stored path as the model has it, whichever system or person wrote it. */
export function normalisePath(stored: string): string {
  return stored.replaceAll('\\', '/').normalize('NFC');
}

/** Tells one row from its twins even after it was copied, since copies share what locates them. */
export function identityOf({ fingerprint, v2 }: Issue): object | undefined {
  return fingerprint ?? v2;
}
