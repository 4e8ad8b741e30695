import type { Fingerprint } from '../model.js';
import { hashText, mix, shortHash } from './hash.js';
import { Scopes } from './scopes.js';
import { isName, Tokens, type Lines, type Token } from './tokens.js';

/** Offsets, and the 0-based lines that they are on. */
export interface Span {
  start: number;
  end: number;
  line: number;
  endLine: number;
}

// These sizes are part of the V3 format: changing one changes what recorded fingerprints pair with.
const NEARBY_WORDS = 8;
const SHAPE_TOKENS = 16;
const SHORT_SPAN_TOKENS = 12;
const HEADER_TOKENS = 6;
// Bounds on the work for one issue, so that minified or issue-dense files stay linear.
const LINE_TOKENS = 60;
const SPAN_TOKENS = 400;
const LINES_SEARCHED = 400;

export const COMMON = '_';
const SUPPLIED = '=';
/** The shape of an issue that came without any code. */
export const NO_CODE = '____';

/** Fingerprints the issues of one file. */
export class Fingerprinter {
  private readonly tokens: Tokens;
  private readonly scopes: Scopes;

  constructor(source: Lines, path: string) {
    this.tokens = new Tokens(source, path);
    this.scopes = new Scopes(this.tokens);
  }

  /** `identity` stands in for the flagged text. */
  ofSpan(span: Span, identity?: string): Fingerprint {
    const own = this.tokens.on(span.line);
    const first = firstIndex(own, (token) => token.end > span.start);
    // A tool that gives only a position means the token there.
    const end = span.end > span.start ? span.end : Math.max(own[first]?.end ?? 0, span.start);
    const last = firstIndex(this.tokens.on(span.endLine), (token) => token.start >= end);
    const inComment = own[first]?.inComment === true && own[first].start < end;
    const isVisible = (token: Token): boolean => inComment || !token.inComment;

    const flagged = this.walk(span.line, first, 1, SPAN_TOKENS, isVisible, end);
    const isLong = span.endLine > span.line || flagged.length > SHORT_SPAN_TOKENS;
    // Blanking the flagged names nearby lets the surroundings survive a rename of the flagged variable.
    const blanked = new Set(flagged.length > SHORT_SPAN_TOKENS ? [] : flagged.filter(isName).map(hashOf));
    const view = new View(span.endLine > span.line ? new Set() : blanked);

    const lead = own.slice(Math.max(0, first - LINE_TOKENS), first).filter(isVisible);
    const header = isLong ? own.slice(first, first + HEADER_TOKENS).filter(isVisible) : [];
    const trail = span.endLine > span.line ? [] : own.slice(last, last + LINE_TOKENS).filter(isVisible);
    const before = this.walk(span.line, first - 1, -1, NEARBY_WORDS * 3, isCode);
    const after = this.walk(span.endLine, last, 1, NEARBY_WORDS * 3, isCode);
    const nearby = new View(blanked);
    return {
      text: identity === undefined ? shortHash(PLAIN.hash(flagged)) : shortHash(hashText(identity), SUPPLIED),
      line: shortHash(mix(view.hash([...lead, ...header]), view.hash(trail))),
      before: nearby.words(before),
      after: nearby.words(after),
      scope: view.scope(this.scopes.namesAround(span.line)),
      shape: shapeOf([before, flagged, after]),
      textNames: PLAIN.countNames(flagged),
      lineNames: view.countNames([...lead, ...header, ...trail]),
    };
  }

  /** For an issue about a whole file. Its first and last words serve to follow it through a rename. */
  ofFile(identity: string): Fingerprint {
    const lastLine = this.tokens.source.lineStarts.length - 1;
    const head = this.walk(0, 0, 1, NEARBY_WORDS * 3, isCode);
    const tail = this.walk(lastLine, this.tokens.on(lastLine).length - 1, -1, NEARBY_WORDS * 3, isCode);
    return {
      text: shortHash(hashText(identity), SUPPLIED),
      line: shortHash(0),
      before: PLAIN.words(tail),
      after: PLAIN.words(head),
      scope: PLAIN.scope([]),
      shape: shapeOf([head, tail]),
      textNames: 0,
      lineNames: 0,
    };
  }

  /** Up to `limit` wanted tokens, nearest first, from an index in a line and on across lines. */
  private walk(
    fromLine: number,
    fromIndex: number,
    step: 1 | -1,
    limit: number,
    isWanted: (token: Token) => boolean,
    endOffset = Infinity,
  ): Token[] {
    const taken: Token[] = [];
    for (let distance = 0; distance < LINES_SEARCHED; distance++) {
      const line = fromLine + distance * step;
      if ((this.tokens.source.lineStarts[line] ?? Infinity) >= endOffset) break;
      if (distance > 0 && isWanted === isCode && !this.tokens.hasCode(line)) continue;
      const tokens = this.tokens.on(line);
      const from = distance === 0 ? fromIndex : step > 0 ? 0 : tokens.length - 1;
      for (let seen = 0; seen < SPAN_TOKENS; seen++) {
        const token = tokens[from + seen * step];
        if (!token) break;
        if (token.start >= endOffset || (isWanted(token) && taken.push(token) >= limit)) return taken;
      }
    }
    return taken;
  }
}

/** Whether an identity stands in for the flagged text. */
export function isSupplied(print: Fingerprint | undefined): print is Fingerprint {
  return print?.text.startsWith(SUPPLIED) ?? false;
}

/** Hashes tokens with some names blanked out. */
class View {
  constructor(private readonly blanked: ReadonlySet<number>) {}

  hash(tokens: Token[]): number {
    return tokens.reduce((hash, token) => mix(hash, this.blanked.has(token.hash) ? 0 : token.hash), 1);
  }

  countNames(tokens: Token[]): number {
    const names = tokens.filter((token) => isName(token) && !this.blanked.has(token.hash));
    return Math.min(new Set(names.map(hashOf)).size, 3);
  }

  words(tokens: Token[]): string {
    const words = tokens.filter(({ kind }) => kind !== 'operator').slice(0, NEARBY_WORDS);
    return shortHash(this.hash(words), words.length >= 4 && this.countNames(words) >= 2 ? '' : COMMON);
  }

  scope(names: Token[]): string {
    return shortHash(this.hash(names), this.countNames(names) > 0 ? '' : COMMON);
  }
}

const PLAIN = new View(new Set());

/** Variables are numbered in order of appearance, so any consistent renaming has the same shape. */
function shapeOf(parts: Token[][]): string {
  const numbers = new Map<number, number>();
  let hash = 1;
  let size = 0;
  for (const part of parts) {
    for (const token of part.slice(0, SHAPE_TOKENS)) {
      if (token.kind === 'variable' && !numbers.has(token.hash)) numbers.set(token.hash, numbers.size + 1);
      hash = mix(hash, token.kind === 'variable' ? (numbers.get(token.hash) ?? 0) : token.hash);
      size++;
    }
    hash = mix(hash, 0);
  }
  if (size === 0) return NO_CODE;
  return shortHash(hash, size >= SHAPE_TOKENS ? '' : COMMON);
}

/** Binary search: the index of the first token that passes, given that all later ones pass too. */
function firstIndex(tokens: Token[], passes: (token: Token) => boolean): number {
  let low = 0;
  for (let high = tokens.length; low < high;) {
    const middle = (low + high) >> 1;
    if (passes(tokens[middle] as Token)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function isCode(token: Token): boolean {
  return !token.inComment;
}

function hashOf(token: Token): number {
  return token.hash;
}
