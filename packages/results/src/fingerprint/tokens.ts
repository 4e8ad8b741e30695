import { EMPTY_HASH, HASH_PRIME, hashText } from './hash.js';

/** A text with its lines found. */
export interface Lines {
  text: string;
  lineStarts: readonly number[];
}

export interface Token {
  start: number;
  end: number;
  hash: number;
  /** A `variable` can be renamed; a `label` is a property, or a word in a string or comment. */
  kind: 'variable' | 'label' | 'keyword' | 'number' | 'operator';
  inComment: boolean;
}

const KEYWORDS = new Set(
  `abstract any as async await boolean break case catch class const continue debugger declare def default
  delete do else enum export extends false finally for from function if implements import in instanceof
  interface keyof let namespace never new null number of private protected public readonly return static
  string super switch this throw true try type typeof undefined unknown var void while yield`
    .split(/\s+/)
    .map((word) => hashText(word)),
);

// Left out are the characters that formatters add and remove: space, quotes, `;,(){}|&` and backslash.
const OPERATORS = '=+-*/%<>!?:.[]@#^~';
const QUOTES = '\'"`';
const [WORD, OPERATOR, QUOTE, BACKSLASH] = [1, 2, 3, 4];
/** By UTF-16 unit. */
const TYPES = new Uint8Array(0x10000).fill(WORD, 0xaa, 0x2000).fill(WORD, 0x2070, 0xfeff);
for (const range of ['09', 'AZ', 'az', '__', '$$'])
  TYPES.fill(WORD, range.charCodeAt(0), range.charCodeAt(1) + 1);
for (const character of OPERATORS) TYPES[character.charCodeAt(0)] = OPERATOR;
for (const character of QUOTES) TYPES[character.charCodeAt(0)] = QUOTE;
TYPES['\\'.charCodeAt(0)] = BACKSLASH;

const HASH_COMMENTS = /\.(py|pyi|rb|sh|bash|zsh|ya?ml|toml|pl|r|ex|exs|tf)$/i;
const TEXT_LENGTH = 200;
const INDENT = /[ \t]*/y;
const CONTINUED_COMMENT = /[ \t]*\*(?![^ \t\r\n/*])/y;
// A line that is blank, that is a line comment, or that is in a block comment with nothing after its end.
const IN_COMMENT = String.raw`(?=\/\*|\*(?![^ \t\r\n/*]))`;
const withoutCode = (lineComment: string): RegExp =>
  new RegExp(String.raw`[ \t]*(?:$|[\r\n]|${lineComment}|${IN_COMMENT}(?![^\r\n]*?\*\/[^\r\n]))`, 'y');
const NO_CODE = { '#': withoutCode('#'), '//': withoutCode('//') };
const MAY_END_COMMENT = new RegExp(String.raw`[ \t]*${IN_COMMENT}`, 'y');

/**
 * Splits lines into tokens, for any language. Each line is read by itself, so that nothing elsewhere in a
 * file can change how an issue's own line is seen. A short run ends before V8 has optimised this code, so
 * it leaves what it can to regular expressions and tables.
 */
export class Tokens {
  private readonly lines: (Token[] | undefined)[];
  private readonly holdsCode: (boolean | undefined)[];
  private readonly lineComment: '#' | '//';

  constructor(
    readonly source: Lines,
    path: string,
  ) {
    this.lines = new Array<Token[] | undefined>(source.lineStarts.length);
    this.holdsCode = new Array<boolean | undefined>(source.lineStarts.length);
    this.lineComment = HASH_COMMENTS.test(path) ? '#' : '//';
  }

  on(line: number): Token[] {
    return (this.lines[line] ??= this.read(line));
  }

  /** The offset of a line's first visible character, or of its end. */
  indentEnd(line: number): number {
    this.startsWith(line, INDENT);
    return INDENT.lastIndex;
  }

  indentOf(line: number): number {
    return this.indentEnd(line) - (this.source.lineStarts[line] ?? 0);
  }

  /** A line without its indentation, or the start of a long one. */
  textOf(line: number): string {
    const { text, lineStarts } = this.source;
    const start = this.indentEnd(line);
    return text.slice(start, Math.min(start + TEXT_LENGTH, lineStarts[line + 1] ?? Infinity)).trimEnd();
  }

  /** False for a blank line and for one that is plainly all comment. */
  hasCode(line: number): boolean {
    return (this.holdsCode[line] ??=
      !this.startsWith(line, NO_CODE[this.lineComment]) &&
      (!this.startsWith(line, MAY_END_COMMENT) || this.on(line).some((token) => !token.inComment)));
  }

  private startsWith(line: number, sticky: RegExp): boolean {
    const { text, lineStarts } = this.source;
    sticky.lastIndex = lineStarts[line] ?? text.length;
    return sticky.test(text);
  }

  private read(line: number): Token[] {
    const { text, lineStarts } = this.source;
    const lineEnd = lineStarts[line + 1] ?? text.length;
    const tokens: Token[] = [];
    // What ends the comment or string that we are in.
    let closer = this.startsWith(line, CONTINUED_COMMENT) ? '*/' : '';
    let isProperty = false;
    for (let start = this.indentEnd(line), end = start + 1; start < lineEnd; start = end++) {
      const first = text.charCodeAt(start);
      const type = TYPES[first];
      if (isPassedOver(type, text, start)) continue;
      const inComment = endsComment(closer);
      let hash = Math.imul(EMPTY_HASH ^ first, HASH_PRIME);
      if (type === WORD) {
        for (let code; end < lineEnd && TYPES[(code = text.charCodeAt(end))] === WORD; end++)
          hash = Math.imul(hash ^ code, HASH_PRIME);
        tokens.push({ start, end, hash, kind: wordKind(first, hash, isProperty, closer), inComment });
      } else {
        if (type === BACKSLASH || isCommentMark(text, start)) hash = hashText(text, start, ++end);
        const piece = text.slice(start, end);
        const next = this.closerAfter(piece, closer);
        if (next === closer && isOperator(type, piece, inComment))
          tokens.push({ start, end, hash, kind: 'operator', inComment });
        closer = next;
      }
      isProperty = isAccessDot(text, start);
    }
    return tokens;
  }

  private closerAfter(piece: string, closer: string): string {
    if (closer !== '') return piece === closer ? '' : closer;
    if (piece === this.lineComment) return '\n';
    return piece === '/*' ? '*/' : QUOTES.includes(piece) ? piece : '';
  }
}

/** A backslash counts only where it keeps the next character from ending a string or starting a comment. */
function isPassedOver(type: number | undefined, text: string, at: number): boolean {
  return type === 0 || (type === BACKSLASH && !`${QUOTES}\\/`.includes(text[at + 1] ?? ' '));
}

function endsComment(closer: string): boolean {
  return closer === '*/' || closer === '\n';
}

function isOperator(type: number | undefined, piece: string, inComment: boolean): boolean {
  return type === OPERATOR && !(inComment && piece === '*');
}

/** The last dot of a spread is no property access. */
function isAccessDot(text: string, at: number): boolean {
  return text[at] === '.' && text[at - 1] !== '.';
}

function isCommentMark(text: string, at: number): boolean {
  const next = text[at + 1];
  return text[at] === '/' ? next === '/' || next === '*' : text[at] === '*' && next === '/';
}

function wordKind(firstCode: number, hash: number, isProperty: boolean, closer: string): Token['kind'] {
  if (firstCode >= 48 && firstCode <= 57) return 'number';
  if (KEYWORDS.has(hash)) return 'keyword';
  return isProperty || (closer !== '' && closer !== '`') ? 'label' : 'variable';
}

export function isName({ kind }: Token): boolean {
  return kind === 'variable' || kind === 'label';
}
