import type { Issue } from '../model.js';
import { hasToolPrefix, plainMessage, sameButForFolders } from './messages.js';
import { spanHash } from './strategy.js';

/** The row for an issue that has none yet. */
export function newV2Row({ message, v2 }: Issue): Issue {
  if (!v2) throw new TypeError('A V2 row needs a place.');
  const { line, column, length, hash, fileHash } = v2;
  return { rule: '', message, v2: { line, column, length, hash, fileHash } };
}

/** What 5.4 would write now, except that a row keeps the spelling of whichever Betterer wrote it. */
export function updatedV2Row(recorded: Issue, found: Issue): Issue {
  const [old, now] = [recorded.v2, newV2Row(found).v2];
  if (!old || !now) return recorded;
  const isInPlace = old.fileHash === now.fileHash && old.line === now.line && old.column === now.column;
  const isSameSpan = spanHash(recorded) === spanHash(found);
  const isSameMessage =
    isInPlace || isSameSpan
      ? hasToolPrefix(recorded.message) || sameButForFolders(recorded.message, found.message)
      : plainMessage(recorded.message) === plainMessage(found.message);
  if (!isSameMessage) return { ...recorded, message: found.message, v2: now };
  return isInPlace ? recorded : { ...recorded, v2: isSameSpan ? { ...now, hash: old.hash } : now };
}
