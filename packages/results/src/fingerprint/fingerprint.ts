import { append } from '../collections.js';
import type { Fingerprint } from '../model.js';
import { COMMON, hashText, mix, NOTHING, shortHash } from './hash.js';
import { innerFunctionAmong, innerFunctionOn, linesAround } from './inner-function.js';
import { LANDMARK_TOKENS, landmarksIn } from './landmarks.js';
import {
  isCode,
  NEARBY_WORDS,
  NO_TOKEN,
  PLAIN,
  SPAN_TOKENS,
  View,
  walk,
  WHOLE_FILE,
  type Range,
} from './nearby.js';
import { Scopes, type Scope } from './scopes.js';
import { formOf, shapeOf } from './shape.js';
import { NEST_LINES, sketchOf } from './sketch.js';
import { isName, Tokens, type Lines, type Token } from './tokens.js';

/** Offsets, and the 0-based lines that they are on. */
export interface Span {
  start: number;
  end: number;
  line: number;
  endLine: number;
}

// These sizes are part of the V3 format: changing one changes what recorded fingerprints pair with.
const SHORT_SPAN_TOKENS = 12;
// Bounds on the work for one issue, so that minified or issue-dense files stay linear.
const LINE_TOKENS = 60;

const SUPPLIED = '=';
const SPECIFIER = /(?<=(?:\bfrom|^import) )(['"]).+?\1/;
const CALL = /(?<![\w$])(?:([\w$]+)(?:\(\))?\??\.)?([\w$]+)[(<]/g;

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

    const flagged = walk(this.tokens, [span.line, first, 1], SPAN_TOKENS, isVisible, { from: 0, to: end });
    const isBlock = span.endLine > span.line;
    // Blanking the flagged names nearby lets the surroundings survive a rename of the flagged variable.
    const nearby = new View(flagged.length > SHORT_SPAN_TOKENS ? [] : flagged.filter(isName).map(hashOf));
    const view = isBlock ? PLAIN : nearby;
    const lead = own.slice(Math.max(0, first - LINE_TOKENS), first).filter(isVisible);
    const restFrom = isBlock ? first : last;
    const rest = own.slice(restFrom, restFrom + LINE_TOKENS).filter(isVisible);

    const before = walk(this.tokens, [span.line, first - 1, -1], NEARBY_WORDS * 3, isCode);
    const after = walk(this.tokens, [span.endLine, last, 1], NEARBY_WORDS * 3, isCode);
    const scope = this.scopes.around(span.line);
    const around = linesAround(this.tokens, span.line);
    const inner = hashInner(innerFunctionAmong(this.tokens, around));
    const enclosing = around.slice(1, NEST_LINES + 1).map((line) => this.tokens.on(line).filter(isCode));
    const near = this.nearOffsets(scope, span);
    const above = walk(this.tokens, [span.line, NO_TOKEN, -1], LANDMARK_TOKENS, isCode, near);
    const below = walk(this.tokens, [span.endLine, NO_TOKEN, 1], LANDMARK_TOKENS, isCode, near);
    return {
      text: identity === undefined ? shortHash(PLAIN.hash(flagged)) : shortHash(hashText(identity), SUPPLIED),
      line: shortHash(mix(view.hash(lead), view.hash(rest))),
      before: nearby.words(before, near),
      after: nearby.words(after, near),
      scope: hashScope(scope),
      ...(inner !== undefined && { inner }),
      shape: shapeOf(before, flagged, after),
      textNames: PLAIN.countNames(flagged),
      lineNames: view.countNames(lead.concat(rest)),
      landmarks: {
        form: formOf(lead, flagged, rest),
        above: landmarksIn(above),
        below: landmarksIn(below),
      },
      sketch: sketchOf(enclosing, lead, flagged.concat(rest)),
    };
  }

  /** For an issue about a whole file. Its first and last words serve to follow it through a rename. */
  ofFile(identity: string): Fingerprint {
    const lastLine = this.tokens.source.lineStarts.length - 1;
    const head = walk(this.tokens, [0, 0, 1], NEARBY_WORDS * 3, isCode);
    const tail = walk(
      this.tokens,
      [lastLine, this.tokens.on(lastLine).length - 1, -1],
      NEARBY_WORDS * 3,
      isCode,
    );
    return {
      text: shortHash(hashText(identity), SUPPLIED),
      line: shortHash(0),
      before: PLAIN.words(tail, WHOLE_FILE),
      after: PLAIN.words(head, WHOLE_FILE),
      scope: NOTHING,
      shape: shapeOf(tail, [], head),
      textNames: 0,
      lineNames: 0,
    };
  }

  /** Those of an issue that runs from some line to the end, as one of `max-lines` does. */
  fromEachLine(): Fingerprint[] {
    const { text, lineStarts } = this.tokens.source;
    const endLine = lineStarts.length - 1;
    return lineStarts.map((start, line) => this.ofSpan({ start, end: text.length, line, endLine }));
  }

  /** Those of an issue on the module that an import names. */
  ofSpecifiers(): Fingerprint[] {
    return this.tokens.source.lineStarts.flatMap((_, line) => {
      const match = SPECIFIER.exec(this.tokens.textOf(line));
      if (!match) return [];
      const start = this.tokens.indentEnd(line) + match.index;
      return this.ofSpan({ start, end: start + match[0].length, line, endLine: line });
    });
  }

  /** Every `scope` and `inner` that an issue in this file could have. */
  allScopes(): Set<string> {
    const scopes = this.tokens.source.lineStarts.flatMap((_, line) => [
      hashScope(this.scopes.around(line)),
      hashInner(innerFunctionOn(this.tokens, line)) ?? COMMON,
    ]);
    return new Set(scopes.filter((scope) => !scope.startsWith(COMMON)));
  }

  /** The functions that call another of their own name, by `inner` or `scope`, with what they call it on, if anything. */
  forwarders(): Map<string, string[]> {
    const found = new Map<string, string[]>();
    this.tokens.source.lineStarts.forEach((_, line) => {
      for (const [, receiver = '', method = ''] of this.tokens.textOf(line).matchAll(CALL)) {
        const isHeader = this.tokens.indentOf(line) === 0 || innerFunctionOn(this.tokens, line) !== undefined;
        if (receiver === '' && isHeader) continue;
        const name = shortHash(mix(1, hashText(method)));
        const inner = hashInner(innerFunctionAmong(this.tokens, linesAround(this.tokens, line)));
        if (name === (inner ?? hashScope(this.scopes.around(line)))) append(found, name, receiver);
      }
    });
    return found;
  }

  /** A character for each name in the declarations with this `scope`, as landmarks have them. */
  namesIn(scope: string): string {
    const namesOn = (line: number): string =>
      landmarksIn(this.tokens.on(line).slice(0, SPAN_TOKENS).filter(isCode));
    return this.tokens.source.lineStarts
      .map((_, line) => (hashScope(this.scopes.around(line)) === scope ? namesOn(line) : ''))
      .join('');
  }

  /** Inside a declaration only its own words count, so that it can move without changing its issues. */
  private nearOffsets({ declaration }: Scope, span: Span): Range {
    if (!declaration || span.start < declaration.nameEnd) return WHOLE_FILE;
    const { lineStarts } = this.tokens.source;
    return {
      from: lineStarts[declaration.firstLine] ?? 0,
      to: lineStarts[declaration.lastLine + 1] ?? WHOLE_FILE.to,
    };
  }
}

/** Whether an identity stands in for the flagged text. */
export function isSupplied(print: Fingerprint | undefined): print is Fingerprint {
  return print?.text.startsWith(SUPPLIED) ?? false;
}

/** A name that is only called, such as `describe`, stands in too many files to prove anything. */
function hashScope({ names, declaration }: Scope): string {
  return names.length === 0 ? NOTHING : shortHash(names.reduce(mix, 1), declaration ? '' : COMMON);
}

/** Equal to the scope that the function would have at the top level. */
function hashInner(name: number | undefined): string | undefined {
  return name === undefined ? undefined : shortHash(mix(1, name));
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

function hashOf(token: Token): number {
  return token.hash;
}
