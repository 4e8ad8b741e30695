import { readFileSync } from 'node:fs';
import {
  decode,
  encode,
  isWritable,
  RatchetError,
  realPath,
  writeAtomically,
  type DecodedText,
  type Failure,
} from '@betterest/kit';
import { compareText } from '@betterest/results';
import type { Mirror } from '../tree/mirror.js';
import type { Fixable } from './offered-fixes.js';

/** One file with some fixes applied. It is never changed: each pass makes a new one. */
export interface Rewrite {
  /** The real file. */
  path: string;
  original: Buffer;
  content: DecodedText;
  bytes: Buffer;
  fixes: number;
  /** What is found in `content`, by test and rule. */
  issues: Map<string, Fixable[]>;
}

export interface Found {
  /** By path. */
  issues: Map<string, Rewrite['issues']>;
  unparsable: Set<string>;
  failed?: { test: string; failure: Failure };
}

/** Why a file was left as it was, by its path. */
export type Refusals = Map<string, string>;

export function replaceRewrites(rewrites: readonly Rewrite[], newer: readonly Rewrite[]): Rewrite[] {
  return [...new Map([...rewrites, ...newer].map((rewrite) => [rewrite.path, rewrite])).values()];
}

export function halves<T>(items: T[]): T[][] {
  return [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Writes all the rewrites or none, since they were verified together. If a file is no longer what its rewrite was
 * made from, it writes none and gives that rewrite.
 */
export function writeRewrites(rewrites: readonly Rewrite[]): Rewrite | undefined {
  const written: Rewrite[] = [];
  const hold = (): void => undefined;
  for (const signal of STOP_SIGNALS) process.on(signal, hold);
  try {
    for (const rewrite of rewrites) {
      if (!holds(rewrite.path, rewrite.original)) return rewrite;
      writeAtomically(rewrite.path, rewrite.bytes);
      written.push(rewrite);
    }
    return undefined;
  } catch (cause) {
    throw new RatchetError(
      'SOURCE_UNWRITABLE',
      `Nothing was fixed, because ${rewrites[written.length]?.path} cannot be written.`,
      {
        cause,
        hint: 'Check that the disk has room and that you may write there.',
      },
    );
  } finally {
    for (const { path, bytes, original } of written.length < rewrites.length ? written : [])
      if (holds(path, bytes)) writeAtomically(path, original);
    for (const signal of STOP_SIGNALS) process.off(signal, hold);
  }
}

export function holds(path: string, bytes: Buffer): boolean {
  try {
    return readFileSync(path).equals(bytes);
  } catch {
    return false;
  }
}

/** A first rewrite of each file that has fixes and can safely take them, in order of path. */
export function openRewrites(found: Found, mirror: Mirror, refusals: Refusals): Rewrite[] {
  const rewrites: Rewrite[] = [];
  for (const [path, issues] of [...found.issues].sort(([left], [right]) => compareText(left, right))) {
    if (![...issues.values()].flat().some(({ fix }) => fix)) continue;
    const copy = mirror.pathOf(path);
    const original = readFileSync(copy);
    const content = decode(original);
    if (found.unparsable.has(path)) refusals.set(path, 'It does not parse.');
    // Writing through a link would change a real file before it is verified.
    else if (realPath(copy) !== copy) refusals.set(path, 'It is behind a link, or outside the project.');
    else if (!content || !encode(content)?.equals(original)) refusals.set(path, 'Its encoding is damaged.');
    else if (!isWritable(path)) refusals.set(path, 'It is read-only.');
    else rewrites.push({ path, original, content, bytes: original, fixes: 0, issues });
  }
  return rewrites;
}
