import { COMMON } from '../fingerprint/hash.js';
import { hasSameLandmarks, landmarkScore } from '../fingerprint/landmarks.js';
import { NEST_LINES, nestLikeness, ownLikeness } from '../fingerprint/sketch.js';
import type { Issue } from '../model.js';

// The bounds in this file were tuned with bench/history.js and bench/accuracy.js. Run both after changing one.

/** The least likeness, from 0 to 1, of two issues' own code, of the names above and below them, and of the sum. */
interface Bounds {
  own: number;
  place?: number;
  sum?: number;
  /** The lines that enclose a deeply nested issue may stand for its place, in place of the names. */
  byNest?: boolean;
}

// The further an issue has gone, the more of it must be left.
const EDITED: Bounds = { own: 0.35, sum: 1.1 };
const NEARBY: Bounds = { own: 0.5, sum: 1.1 };
const IN_ITS_NEST: Bounds = { own: 0.4, sum: 1.1, byNest: true };
const OTHER_TEXT: Bounds = { own: 0, place: 0.85 };
const RENAMED: Bounds = { own: 0.5, place: 0.65 };
/** Under one name, a similar line may be a neighbour's. */
const UNDER_ONE_NAME: Bounds = { own: 0.6, place: 0.65 };
const MOVED_WITH_ITS_NAME: Bounds = { own: 0.5, place: 0.5 };
const MOVED: Bounds = { own: 0.7, place: 0.6, sum: 1.5 };
/** Above `EDITED`, so that a row that stays can take one more edit. */
const FITS: Bounds = { own: 0.35, sum: 1.3 };
const NOT_BY_CHANCE: Bounds = { own: 0.2 };

const NEAREST_NAMES = 2;
const FEWEST_NAMES_MOVED = 10;

export function isEditedInPlace(recorded: Issue, found: Issue): boolean {
  return (
    isBetweenSameNames(recorded, found) ||
    (isAlike(recorded, found, EDITED) && hasSameLandmarks(recorded, found))
  );
}

export function isEditedNearby(recorded: Issue, found: Issue): boolean {
  const [old, now] = [recorded.fingerprint, found.fingerprint];
  // With other names on the line, other flagged text is another issue.
  const isAlone =
    old?.line === now?.line && old?.lineNames === 0 && old.landmarks?.form !== now?.landmarks?.form;
  return (
    isAlike(recorded, found, isDeep(recorded) ? IN_ITS_NEST : NEARBY) ||
    (isAlone && isAlike(recorded, found, OTHER_TEXT))
  );
}

export function isEditedAndRenamed(recorded: Issue, found: Issue): boolean {
  const isRenamed = recorded.fingerprint?.scope !== found.fingerprint?.scope;
  if (!isRenamed) return isAlike(recorded, found, UNDER_ONE_NAME);
  return isAlike(recorded, found, RENAMED) || (isDeep(recorded) && isAlike(recorded, found, IN_ITS_NEST));
}

export function isEditedAndMoved(recorded: Issue, found: Issue): boolean {
  const name = functionName(recorded);
  if (name !== null && name === functionName(found)) return isAlike(recorded, found, MOVED_WITH_ITS_NAME);
  const { landmarks, sketch } = recorded.fingerprint ?? {};
  const names = [landmarks?.above, landmarks?.below, sketch?.names].join('');
  return names.length >= FEWEST_NAMES_MOVED && isAlike(recorded, found, MOVED);
}

/** Whether a row is still so like its issue that it need not be written again. */
export function stillFits(recorded: Issue, found: Issue): boolean {
  const [old, now] = [recorded.fingerprint, found.fingerprint];
  if (old?.text === now?.text && old?.line === now?.line) return true;
  return old?.scope === now?.scope && isAlike(recorded, found, FITS) && isEditedInPlace(recorded, found);
}

/** Rules out unrelated code that only has the same neighbours. A row without a sketch cannot say. */
export function sharesCode(recorded: Issue, found: Issue): boolean {
  const [old, now] = [recorded.fingerprint, found.fingerprint];
  if (!old?.sketch || !now) return true;
  return (
    old.landmarks?.form === now.landmarks?.form ||
    (old.line === now.line && old.lineNames > 0) ||
    isAlike(recorded, found, NOT_BY_CHANCE) ||
    isBetweenSameNames(recorded, found)
  );
}

/** Of the nearest function or declaration around an issue, where that has a name. */
export function functionName({ fingerprint: print }: Issue): string | null {
  const name = print?.inner ?? print?.scope ?? COMMON;
  return name.startsWith(COMMON) ? null : name;
}

function isAlike(recorded: Issue, found: Issue, least: Bounds): boolean {
  const own = ownLikeness(recorded, found);
  if (own < least.own) return false;
  const place = Math.max(
    landmarkScore(recorded, found) / 2,
    least.byNest ? nestLikeness(recorded, found) : 0,
  );
  return place >= (least.place ?? 0) && own + place >= (least.sum ?? 0);
}

function isDeep({ fingerprint: print }: Issue): boolean {
  return print?.sketch?.nest.length === NEST_LINES;
}

function isBetweenSameNames({ fingerprint: old }: Issue, { fingerprint: now }: Issue): boolean {
  return (['above', 'below'] as const).every((side) => {
    const nearest = old?.landmarks?.[side].slice(0, NEAREST_NAMES) ?? '';
    return nearest !== '' && now?.landmarks?.[side].startsWith(nearest) === true;
  });
}
