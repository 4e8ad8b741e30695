import type { Issue } from '../model.js';
import { plainMessage } from './messages.js';
import { spanHash } from './strategy.js';

/** The row for an issue that has none yet. */
export function newV2Row({ message, v2 }: Issue): Issue {
  if (!v2) throw new TypeError('A V2 row needs a place.');
  const { line, column, length, hash, fileHash } = v2;
  return { rule: '', message, v2: { line, column, length, hash, fileHash } };
}

/** Rows of an unchanged file stay as whichever Betterer wrote them; others become what 5.4 would write. */
export function updatedV2Row(recorded: Issue, found: Issue): Issue {
  const [old, now] = [recorded.v2, newV2Row(found).v2];
  if (!old || !now || (old.fileHash === now.fileHash && old.line === now.line && old.column === now.column)) {
    return recorded;
  }
  if (plainMessage(recorded.message) !== plainMessage(found.message)) {
    return { ...recorded, message: found.message, v2: now };
  }
  return { ...recorded, v2: spanHash(recorded) === spanHash(found) ? { ...now, hash: old.hash } : now };
}
