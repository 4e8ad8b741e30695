import { COMMON, mix, NOTHING, shortHash } from './hash.js';
import { isName, type Token, type Tokens } from './tokens.js';

// Part of the V3 format.
export const NEARBY_WORDS = 8;
const MOST_NAMES = 3;

/** Offsets. The end is exclusive. */
export interface Range {
  from: number;
  to: number;
}

// Longer than any string, and unlike Infinity still one of V8's small integers.
export const WHOLE_FILE: Range = { from: 0, to: 2 ** 30 - 1 };

// Bounds on the work for one issue, so that minified or issue-dense files stay linear.
export const SPAN_TOKENS = 400;
const LINES_SEARCHED = 400;

/** An index that makes a walk begin on the next line. */
export const NO_TOKEN = -1;

/** A line, the index of a token on it, and the direction to go in. */
type Start = [line: number, index: number, step: 1 | -1];

/** Hashes tokens with some names blanked out. */
export class View {
  constructor(private readonly blanked: readonly number[]) {}

  hash(tokens: Token[]): number {
    return tokens.reduce((hash, token) => mix(hash, this.blanked.includes(token.hash) ? 0 : token.hash), 1);
  }

  countNames(tokens: Token[]): number {
    const names: number[] = [];
    for (const token of tokens) {
      const isNew = isName(token) && !this.blanked.includes(token.hash) && !names.includes(token.hash);
      if (isNew && names.push(token.hash) === MOST_NAMES) break;
    }
    return names.length;
  }

  words(tokens: Token[], { from, to }: Range): string {
    const words = tokens
      .filter(({ kind, start }) => kind !== 'operator' && start >= from && start < to)
      .slice(0, NEARBY_WORDS);
    if (words.length === 0) return NOTHING;
    return shortHash(this.hash(words), words.length >= 4 && this.countNames(words) >= 2 ? '' : COMMON);
  }
}

export const PLAIN = new View([]);

/** Up to `limit` wanted tokens, nearest first, from an index in a line and on across lines. */
export function walk(
  file: Tokens,
  [fromLine, fromIndex, step]: Start,
  limit: number,
  isWanted: (token: Token) => boolean,
  range = WHOLE_FILE,
): Token[] {
  const taken: Token[] = [];
  /** False once the walk is over. */
  const takeFrom = (tokens: Token[], first: number): boolean => {
    for (let seen = 0, index = first; seen < SPAN_TOKENS; seen++, index += step) {
      const token = index < 0 ? undefined : tokens[index];
      if (!token) break;
      if (token.start >= range.to || (isWanted(token) && taken.push(token) >= limit)) return false;
    }
    return true;
  };
  const stop = fromLine + LINES_SEARCHED * step;
  for (let line = fromLine; line !== stop && startsWithin(file, line, range); line += step) {
    if (line !== fromLine && isWanted === isCode && !file.hasCode(line)) continue;
    const tokens = file.on(line);
    if (!takeFrom(tokens, line === fromLine ? fromIndex : step > 0 ? 0 : tokens.length - 1)) break;
  }
  return taken;
}

export function isCode(token: Token): boolean {
  return !token.inComment;
}

function startsWithin({ source }: Tokens, line: number, { from, to }: Range): boolean {
  const start = source.lineStarts[line] ?? to;
  return start >= from && start < to;
}
