import { hashText } from './hash.js';
import { isName, type Tokens } from './tokens.js';

/** Where a line stands in its file. */
export interface Scope {
  /** Hashes of the name of the top-level statement, and in a class or the like that of the member. */
  names: number[];
  /** Set when that statement declares its name: the offset at which the name ends, and its lines. */
  declaration?: { nameEnd: number; firstLine: number; lastLine: number };
}

/** A top-level statement. Comments belong to the code below them. */
interface Block {
  /** Its first and last lines of code. The first is -1 for whatever stands before the first statement. */
  firstLine: number;
  lastLine: number;
  /** For each of its lines, the line that opens the member that it is in. */
  members?: Map<number, number>;
}

const DECLARATION =
  /^(?:(?:export|default|declare|abstract|async|public|pub|final|static|const(?= enum ))[ \t]+)*(?:(class|interface|namespace)|function|enum|type|const|let|var|def|func|fun|fn|struct)[ \t*]+([\w$\u00aa-\u1fff\u2070-\ufefe]+)/;
const HEADER_LENGTH = 200;
const HEADER_TOKENS = 12;

/** Finds the declarations around a line from indentation alone, which works in any language. */
export class Scopes {
  private readonly blocks: (Block | undefined)[];

  constructor(private readonly tokens: Tokens) {
    this.blocks = new Array<Block | undefined>(tokens.source.lineStarts.length);
  }

  around(line: number): Scope {
    const { text, lineStarts } = this.tokens.source;
    const block = this.blocks[line] ?? this.findBlock(line);
    const { firstLine, lastLine } = block;
    const start = lineStarts[firstLine];
    if (start === undefined) return { names: [] };
    const [header, container, name] = DECLARATION.exec(text.slice(start, start + HEADER_LENGTH)) ?? [];
    if (header === undefined || name === undefined) return { names: this.firstName(firstLine) };
    const member = container ? (block.members ??= this.findMembers(block)).get(line) : undefined;
    return {
      names: [hashText(name), ...this.firstName(member)],
      declaration: { firstLine, lastLine, nameEnd: start + header.length },
    };
  }

  private firstName(line = -1): number[] {
    const header = line < 0 ? [] : this.tokens.on(line).slice(0, HEADER_TOKENS);
    const name = header.find((token) => isName(token) && !token.inComment);
    return name ? [name.hash] : [];
  }

  /** Reads only this block's lines, since most of a file has no issues. */
  private findBlock(line: number): Block {
    const { length } = this.blocks;
    const seek = (from: number, step: 1 | -1, isWanted: (at: number) => boolean): number => {
      let at = from;
      while (at >= 0 && at < length && !isWanted(at)) at += step;
      return at;
    };
    const hasCode = (at: number): boolean => this.tokens.hasCode(at);
    const opensBlock = (at: number): boolean => this.tokens.indentOf(at) === 0 && this.opens(at);
    const code = seek(line, 1, hasCode);
    const isAfterAllCode = code === length;
    const firstLine = isAfterAllCode ? -1 : seek(code, -1, opensBlock);
    const lastLine = isAfterAllCode ? length : seek(seek(code + 1, 1, opensBlock) - 1, -1, hasCode);
    const block = { firstLine, lastLine };
    this.blocks.fill(
      block,
      Math.max(0, seek((isAfterAllCode ? line : firstLine) - 1, -1, hasCode) + 1),
      lastLine + 1,
    );
    return block;
  }

  private findMembers({ firstLine, lastLine }: Block): Map<number, number> {
    const members = new Map<number, number>();
    let [member, memberIndent, next] = [-1, Infinity, firstLine + 1];
    for (let line = next; line <= lastLine; line++) {
      if (!this.tokens.hasCode(line)) continue;
      if (this.tokens.indentOf(line) <= memberIndent && this.opens(line))
        [member, memberIndent] = [line, this.tokens.indentOf(line)];
      while (next <= line) members.set(next++, member);
    }
    return members;
  }

  /** A line such as `): Result {` goes on with the declaration above it. */
  private opens(line: number): boolean {
    const first = this.tokens.source.text.charAt(this.tokens.indentEnd(line));
    return !')]}>{*'.includes(first) && this.tokens.hasCode(line);
  }
}
