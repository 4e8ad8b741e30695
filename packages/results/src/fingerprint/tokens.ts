import { hashText } from './hash.js';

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
const [WORD, OPERATOR, QUOTE] = [1, 2, 3];
const ASCII = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[\w$]/.test(character)) return WORD;
  return OPERATORS.includes(character) ? OPERATOR : QUOTES.includes(character) ? QUOTE : 0;
});
const HASH_COMMENTS = /\.(py|pyi|rb|sh|bash|zsh|ya?ml|toml|pl|r|ex|exs|tf)$/i;

/**
 * Splits lines into tokens, for any language. Each line is read by itself, so that nothing elsewhere in a
 * file can change how an issue's own line is seen.
 */
export class Tokens {
  private readonly lines: (Token[] | undefined)[];
  private readonly lineComment: string;

  constructor(
    readonly source: Lines,
    path: string,
  ) {
    this.lines = new Array<Token[] | undefined>(source.lineStarts.length);
    this.lineComment = HASH_COMMENTS.test(path) ? '#' : '//';
  }

  on(line: number): Token[] {
    return (this.lines[line] ??= this.read(line));
  }

  /** The offset of a line's first visible character, or of its end. */
  indentEnd(line: number): number {
    const { text, lineStarts } = this.source;
    let at = lineStarts[line] ?? text.length;
    while (text[at] === ' ' || text[at] === '\t') at++;
    return at;
  }

  indentOf(line: number): number {
    return this.indentEnd(line) - (this.source.lineStarts[line] ?? 0);
  }

  /** False for a blank line and for one that is plainly all comment. */
  hasCode(line: number): boolean {
    const { text } = this.source;
    const at = this.indentEnd(line);
    const first = text[at];
    if (first === undefined || first === '\n' || first === '\r') return false;
    if (this.continuesComment(at) || (first === '/' && text[at + 1] === '*')) {
      const end = this.source.lineStarts[line + 1];
      return text.slice(at, end).includes('*/') && this.on(line).some((token) => !token.inComment);
    }
    return !text.startsWith(this.lineComment, at);
  }

  private continuesComment(at: number): boolean {
    const { text } = this.source;
    return text[at] === '*' && ' \t\r\n/*'.includes(text[at + 1] ?? ' ');
  }

  // By character code, without a regular expression, since this is most of a regexp test's time.
  private read(line: number): Token[] {
    const { text, lineStarts } = this.source;
    const lineEnd = lineStarts[line + 1] ?? text.length;
    const tokens: Token[] = [];
    let start = this.indentEnd(line);
    // What ends the comment or string that we are in.
    let closer = this.continuesComment(start) ? '*/' : '';
    let isProperty = false;
    for (let end = start + 1; start < lineEnd; start = end++) {
      const type = typeOf(text.charCodeAt(start));
      const inComment = closer === '*/' || closer === '\n';
      if (type === WORD) {
        while (typeOf(text.charCodeAt(end)) === WORD) end++;
        const hash = hashText(text, start, end);
        const isLabel = isProperty || (closer !== '' && closer !== '`');
        tokens.push({ start, end, hash, kind: wordKind(text.charCodeAt(start), hash, isLabel), inComment });
      } else if (type !== 0 || isEscape(text, start)) {
        if (type === 0 || isCommentMark(text, start)) end++;
        const piece = text.slice(start, end);
        const next = this.closerAfter(piece, closer);
        const isShown = type === OPERATOR && next === closer && !(inComment && piece === '*');
        if (isShown) tokens.push({ start, end, hash: hashText(piece), kind: 'operator', inComment });
        closer = next;
      } else continue;
      // The last dot of a spread is no property access.
      isProperty = text[start] === '.' && text[start - 1] !== '.';
    }
    return tokens;
  }

  private closerAfter(piece: string, closer: string): string {
    if (closer !== '') return piece === closer ? '' : closer;
    if (piece === this.lineComment) return '\n';
    return piece === '/*' ? '*/' : QUOTES.includes(piece) ? piece : '';
  }
}

function typeOf(code: number): number {
  if (code < 128) return ASCII[code] ?? 0;
  return (code >= 0xaa && code <= 0x1fff) || (code >= 0x2070 && code <= 0xfefe) ? WORD : 0;
}

function isEscape(text: string, at: number): boolean {
  return text[at] === '\\' && `${QUOTES}\\/`.includes(text[at + 1] ?? ' ');
}

function isCommentMark(text: string, at: number): boolean {
  const next = text[at + 1];
  return text[at] === '/' ? next === '/' || next === '*' : text[at] === '*' && next === '/';
}

function wordKind(firstCode: number, hash: number, isLabel: boolean): Token['kind'] {
  if (firstCode >= 48 && firstCode <= 57) return 'number';
  if (KEYWORDS.has(hash)) return 'keyword';
  return isLabel ? 'label' : 'variable';
}

export function isName({ kind }: Token): boolean {
  return kind === 'variable' || kind === 'label';
}
