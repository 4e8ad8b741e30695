import type { Issue, Sketch } from '../model.js';
import { hashCharacter } from './hash.js';
import { align, isLandmark } from './landmarks.js';
import type { Token } from './tokens.js';
import { PLAIN } from './nearby.js';

// Part of the V3 format.
export const NEST_LINES = 3;
const NEST_TOKENS = 24;
const NAMES = 10;
const NAMES_IN_FRONT = 4;

/** `lead` is what stands before the flagged text on its line, and `own` the flagged text and what follows it. */
export function sketchOf(enclosing: Token[][], lead: Token[], own: Token[]): Sketch {
  const names = new Set(
    lead
      .filter(isLandmark)
      .slice(-NAMES_IN_FRONT)
      .map(({ hash }) => hash),
  );
  for (const token of own) if (isLandmark(token) && names.add(token.hash).size === NAMES) break;
  return {
    nest: characters(enclosing.map((line) => PLAIN.hash(line.slice(0, NEST_TOKENS)))),
    names: characters([...names]),
  };
}

/** From 0 to 1: how many of the names in two issues' own code are the same. */
export function ownLikeness({ fingerprint: old }: Issue, { fingerprint: now }: Issue): number {
  if (old?.text === now?.text && old?.line === now?.line) return 1;
  if (!old?.sketch || !now?.sketch) return 0;
  const [left, right] = [old.sketch.names, now.sketch.names];
  // One more in the divisor, since a name or two in common say little.
  return (2 * align(left, right)) / (left.length + right.length + 1);
}

/** From 0 to 1: how many of the lines that enclosed a row enclose an issue. */
export function nestLikeness({ fingerprint: old }: Issue, { fingerprint: now }: Issue): number {
  if (!old?.sketch || !now?.sketch) return 0;
  const [left, right] = [old.sketch.nest, now.sketch.nest];
  return left === right ? 1 : (2 * align(left, right)) / (left.length + right.length);
}

function characters(hashes: number[]): string {
  return String.fromCharCode(...hashes.map(hashCharacter));
}
