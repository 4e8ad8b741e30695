import { COMMON, mix, NOTHING, shortHash } from './hash.js';
import { isName, type Token } from './tokens.js';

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
