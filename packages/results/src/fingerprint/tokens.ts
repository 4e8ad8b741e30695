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
  string super switch this throw true try type typeof undefined unknown var void while yield`.split(/\s+/),
);

// Left out are the characters that formatters add and remove: space, quotes, `;,(){}|&` and backslash.
const PIECES = /[\w$\u00aa-\u1fff\u2070-\ufefe]+|\/\/|\/\*|\*\/|\\['"`\\/]|['"`=+\-*/%<>!?:.[\]@#^~]/g;
const WORD = /^[\w$\u00aa-\ufefe]/;
const HASH_COMMENTS = /\.(py|pyi|rb|sh|bash|zsh|ya?ml|toml|pl|r|ex|exs|tf)$/i;

/**
 * Splits lines into tokens, for any language. Each line is read by itself, so that nothing elsewhere in a
 * file can change how an issue's own line is seen.
 */
export class Tokens {
  private readonly lines = new Map<number, Token[]>();
  private readonly lineComment: string;

  constructor(
    readonly source: Lines,
    path: string,
  ) {
    this.lineComment = HASH_COMMENTS.test(path) ? '#' : '//';
  }

  on(line: number): Token[] {
    let tokens = this.lines.get(line);
    if (!tokens) this.lines.set(line, (tokens = this.read(line)));
    return tokens;
  }

  /** The offset of a line's first visible character, or of its end. */
  indentEnd(line: number): number {
    const { text, lineStarts } = this.source;
    let at = lineStarts[line] ?? text.length;
    while (text[at] === ' ' || text[at] === '\t') at++;
    return at;
  }

  /** False for a blank line and for one that is plainly all comment. */
  hasCode(line: number): boolean {
    const { text } = this.source;
    const at = this.indentEnd(line);
    const first = text[at];
    if (first === undefined || first === '\n' || first === '\r') return false;
    if (first === '*') return !this.continuesComment(at) || this.on(line).some((token) => !token.inComment);
    if (first === '/' && text[at + 1] === '*') return this.on(line).some((token) => !token.inComment);
    return !text.startsWith(this.lineComment, at);
  }

  private continuesComment(at: number): boolean {
    const { text } = this.source;
    return text[at] === '*' && ' \t\r\n/*'.includes(text[at + 1] ?? ' ');
  }

  private read(line: number): Token[] {
    const from = this.indentEnd(line);
    const text = this.source.text.slice(from, this.source.lineStarts[line + 1]);
    const tokens: Token[] = [];
    // What ends the comment or string that we are in.
    let closer = this.continuesComment(from) ? '*/' : '';
    let previous = '';
    for (const { 0: piece, index } of text.matchAll(PIECES)) {
      const inComment = closer === '*/' || closer === '\n';
      if (piece === closer) closer = '';
      else if (!closer && piece === this.lineComment) closer = '\n';
      else if (!closer && piece === '/*') closer = '*/';
      else if (piece === '"' || piece === "'" || piece === '`') closer ||= piece;
      else if (piece[0] !== '\\' && !(inComment && piece === '*')) {
        const isLabel = inComment || (closer !== '' && closer !== '`') || previous === '.';
        const start = from + index;
        const kind = kindOf(piece, isLabel);
        tokens.push({ start, end: start + piece.length, hash: hashText(piece), kind, inComment });
      }
      // The last dot of a spread is no property access.
      previous = piece === '.' && text[index - 1] === '.' ? '' : piece;
    }
    return tokens;
  }
}

function kindOf(piece: string, isLabel: boolean): Token['kind'] {
  if (!WORD.test(piece)) return 'operator';
  if (piece < ':' && piece >= '0') return 'number';
  if (KEYWORDS.has(piece)) return 'keyword';
  return isLabel ? 'label' : 'variable';
}

export function isName({ kind }: Token): boolean {
  return kind === 'variable' || kind === 'label';
}
