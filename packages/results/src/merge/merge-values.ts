import { isObject, sameJson } from '../json.js';
import type { ValueEntry } from '../model.js';

const UNDECIDED = Symbol('undecided');

/** Null when the values alone do not show which to keep. */
export function mergeValues(
  base: ValueEntry | undefined,
  ours: ValueEntry,
  theirs: ValueEntry,
): ValueEntry | null {
  const accepted = [ours, theirs].filter(({ reason }) => reason !== undefined && reason !== base?.reason);
  const value = base
    ? mergeData(base.value, ours.value, theirs.value)
    : sameJson(ours.value, theirs.value)
      ? ours.value
      : UNDECIDED;
  if (value === UNDECIDED) return base && accepted.length === 1 ? (accepted[0] ?? null) : null;
  const reason =
    accepted.length > 0 ? [...new Set(accepted.map((side) => side.reason))].join('; ') : base?.reason;
  const printed = [ours, theirs].find((side) => sameJson(side.value, value))?.printed;
  return {
    kind: 'value',
    value,
    ...(printed !== undefined && { printed }),
    ...(reason !== undefined && { reason }),
  };
}

function mergeData(base: unknown, ours: unknown, theirs: unknown): unknown {
  if (sameJson(base, ours)) return theirs;
  if (sameJson(base, theirs) || sameJson(ours, theirs)) return ours;
  if (typeof base === 'number' && typeof ours === 'number' && typeof theirs === 'number') {
    // When both moved one way, the longer step keeps both fixes, or both acceptances.
    if (ours < base !== theirs < base) return UNDECIDED;
    return ours < base ? Math.min(ours, theirs) : Math.max(ours, theirs);
  }
  if (!isObject(base) || !isObject(ours) || !isObject(theirs)) return UNDECIDED;
  const members = [...new Set([...Object.keys(ours), ...Object.keys(theirs)])].map(
    (key): [string, unknown] => {
      const [old, left, right] = [base, ours, theirs].map((side) =>
        Object.hasOwn(side, key) ? side[key] : undefined,
      );
      return [key, mergeData(old, left, right)];
    },
  );
  if (members.some(([, member]) => member === UNDECIDED)) return UNDECIDED;
  return Object.fromEntries(members.filter(([, member]) => member !== undefined));
}
