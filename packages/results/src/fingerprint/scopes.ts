import { hashText } from './hash.js';
import { isName, type Tokens } from './tokens.js';

/** Where a line stands in its file. */
export interface Scope {
  /** Hashes of the name of the top-level statement, and in a class or the like that of the member. */
  names: number[];
  /** Set when that statement declares its name: the offset at which the name ends, and its lines. */
  declaration?: { nameEnd: number; firstLine: number; lastLine: number };
}

/** A top-level statement. */
interface Block {
  firstLine: number;
  lastLine: number;
}

const DECLARATION =
  /^(?:(?:export|default|declare|abstract|async|public|pub|final|static|const(?= enum ))[ \t]+)*(?:(class|interface|namespace)|function|enum|type|const|let|var|def|func|fun|fn|struct)[ \t*]+([\w$\u00aa-\u1fff\u2070-\ufefe]+)/;
const HEADER_LENGTH = 200;
const HEADER_TOKENS = 12;

/** Finds the declarations around a line from indentation alone, which works in any language. */
export class Scopes {
  /** For each line read so far, its top-level statement and the line that opens its member, or -1. */
  private readonly blocks: Block[] = [];
  private readonly members: number[] = [];
  private block: Block = { firstLine: -1, lastLine: -1 };
  private member = -1;
  private memberIndent = Infinity;
  private linesRead = 0;

  constructor(private readonly tokens: Tokens) {}

  around(line: number): Scope {
    const { text, lineStarts } = this.tokens.source;
    // On to the next statement, since only that shows where this one ends.
    while (this.linesRead < lineStarts.length && (this.blocks[line] ?? this.block) === this.block)
      this.readNextLine();
    const block = this.blocks[line];
    const start = lineStarts[block?.firstLine ?? -1];
    if (!block || start === undefined) return { names: [] };
    const [header, container, name] = DECLARATION.exec(text.slice(start, start + HEADER_LENGTH)) ?? [];
    if (header === undefined || name === undefined) return { names: this.firstName(block.firstLine) };
    return {
      names: [hashText(name), ...(container ? this.firstName(this.members[line]) : [])],
      declaration: { ...block, nameEnd: start + header.length },
    };
  }

  private firstName(line = -1): number[] {
    const header = line < 0 ? [] : this.tokens.on(line).slice(0, HEADER_TOKENS);
    const name = header.find((token) => isName(token) && !token.inComment);
    return name ? [name.hash] : [];
  }

  private readNextLine(): void {
    const line = this.linesRead++;
    if (!this.tokens.hasCode(line)) return;
    const first = this.tokens.indentEnd(line);
    const indent = first - (this.tokens.source.lineStarts[line] ?? 0);
    // A line such as `): Result {` goes on with the declaration above it.
    if (indent <= this.memberIndent && !')]}>{*'.includes(this.tokens.source.text.charAt(first))) {
      if (indent === 0) this.block = { firstLine: line, lastLine: line };
      [this.member, this.memberIndent] = indent === 0 ? [-1, Infinity] : [line, indent];
    }
    this.block.lastLine = line;
    // Comments belong to the code below them.
    while (this.blocks.length <= line) {
      this.blocks.push(this.block);
      this.members.push(this.member);
    }
  }
}
