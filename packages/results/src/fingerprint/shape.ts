import { COMMON, mix, NOTHING, shortHash } from './hash.js';
import type { Token } from './tokens.js';

// Part of the V3 format.
const SHAPE_TOKENS = 16;

/** Two characters for each side of the flagged text, so that an edit on one side spares the other. */
export function shapeOf(before: Token[], flagged: Token[], after: Token[]): string {
  const size = before.length + flagged.length + after.length;
  if (size === 0) return NOTHING;
  const first = shortHash(hashShape([flagged, before]), size < SHAPE_TOKENS ? COMMON : '');
  return first.slice(0, 2) + formOf(flagged, after);
}

export function formOf(...parts: Token[][]): string {
  return shortHash(hashShape(parts)).slice(0, 2);
}

/** Variables are numbered in order of appearance, so any consistent renaming has the same shape. */
function hashShape(parts: Token[][]): number {
  const variables: number[] = [];
  const add = (hash: number, token: Token): number =>
    mix(
      hash,
      token.kind === 'variable'
        ? variables.indexOf(token.hash) + 1 || variables.push(token.hash)
        : token.hash,
    );
  return parts.reduce((hash, part) => mix(part.slice(0, SHAPE_TOKENS).reduce(add, hash), 0), 1);
}
