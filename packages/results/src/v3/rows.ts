import { asRecorded } from '../fingerprint/landmarks.js';
import { fileLikeness, isOfModule, LEAST_LIKENESS } from '../fingerprint/modules.js';
import type { Issue } from '../model.js';
import { stillFits } from './likeness.js';

const MESSAGE_LENGTH = 100;

/** The row for an issue that has none yet. */
export function newV3Row({ rule, message, fingerprint }: Issue): Issue {
  return { rule, message: shortMessage(message), fingerprint: fingerprint && asRecorded(fingerprint) };
}

/** As much of a message as a row keeps. */
export function shortMessage(message: string): string {
  const characters = Array.from(message.slice(0, MESSAGE_LENGTH * 2 + 2).split(/[\r\n]/, 1)[0] ?? '');
  const short =
    characters.length > MESSAGE_LENGTH ? [...characters.slice(0, MESSAGE_LENGTH - 1), '…'] : characters;
  return short.join('');
}

export function v3RowFits(recorded: Issue, found: Issue): boolean {
  if (!isOfModule(recorded)) return stillFits(recorded, found);
  return (
    recorded.fingerprint?.text === found.fingerprint?.text &&
    fileLikeness(recorded, found) >= LEAST_LIKENESS.fits
  );
}

/** New surroundings alone would make branches collide, so they count only in a row that moves anyway. */
export function updatedV3Row(recorded: Issue, found: Issue, hasMoved = false): Issue {
  const [old, now] = [recorded.fingerprint, found.fingerprint];
  const isCurrent =
    old?.text === now?.text && old?.line === now?.line && old?.scope === now?.scope && !hasMoved;
  return isCurrent && v3RowFits(recorded, found)
    ? recorded
    : { ...recorded, fingerprint: now && asRecorded(now) };
}
