import { hashText } from './hash.js';
import { isName, type Token, type Tokens } from './tokens.js';

const CONTAINERS = new Set(['class', 'interface', 'namespace'].map(hashText));

/** Finds the declarations around a line from indentation alone, which works in any language. */
export class Scopes {
  /** For each line read so far, the lines that open its outermost and second blocks, or -1. */
  private readonly outer: number[] = [];
  private readonly inner: number[] = [];
  private innerIndent = Infinity;

  constructor(private readonly tokens: Tokens) {}

  /** The name of the top-level declaration, and in a class or the like that of the member. */
  namesAround(line: number): Token[] {
    while (this.outer.length <= line) this.readNextLine();
    const isLooseComment = !this.tokens.hasCode(line) && this.indent(line) === 0;
    if (isLooseComment) return [];
    const outer = this.header(this.outer[line]);
    const isContainer = outer.some(({ hash }) => CONTAINERS.has(hash));
    const headers = isContainer ? [outer, this.header(this.inner[line])] : [outer];
    return headers.flatMap((header) => header.find((token) => isName(token) && !token.inComment) ?? []);
  }

  private header(line = -1): Token[] {
    return line < 0 ? [] : this.tokens.on(line).slice(0, 12);
  }

  private indent(line: number): number {
    return this.tokens.indentEnd(line) - (this.tokens.source.lineStarts[line] ?? 0);
  }

  private readNextLine(): void {
    const line = this.outer.length;
    let outer = this.outer[line - 1] ?? -1;
    let inner = this.inner[line - 1] ?? -1;
    const indent = this.indent(line);
    if (indent <= this.innerIndent && this.opens(line)) {
      [outer, inner] = indent === 0 ? [line, -1] : [outer, line];
      this.innerIndent = indent === 0 ? Infinity : indent;
    }
    this.outer.push(outer);
    this.inner.push(inner);
  }

  // A line such as `): Result {` goes on with the declaration above it.
  private opens(line: number): boolean {
    const first = this.tokens.source.text.charAt(this.tokens.indentEnd(line));
    return !')]}>{*'.includes(first) && this.tokens.hasCode(line);
  }
}
