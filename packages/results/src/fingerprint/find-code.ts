import type { Fingerprint, Issue } from '../model.js';
import { v2Hash } from '../v2/hash.js';
import { Fingerprinter, isSupplied, type Span } from './fingerprint.js';
import { COMMON, hasShortHash, mix } from './hash.js';
import { fileLikeness, isOfModule, LEAST_LIKENESS, ModuleFingerprinter } from './modules.js';
import { Tokens, type Lines, type Token } from './tokens.js';
import { isCode, PLAIN, SPAN_TOKENS } from './nearby.js';

type Located = Token & { line: number };

/** Looks for the code of recorded issues in a file, where no tool points at it. */
export class CodeFinder {
  private readonly all: Located[];
  private readonly code: Located[];

  constructor(
    private readonly source: Lines,
    private readonly path: string,
  ) {
    const tokens = new Tokens(source, path);
    this.all = source.lineStarts.flatMap((_, line) => tokens.on(line).map((token) => ({ ...token, line })));
    this.code = this.all.filter(isCode);
  }

  /** Whether the flagged text is nowhere in the file. A row that does not say what it flagged is never gone. */
  lacks(row: Issue): boolean {
    const print = row.fingerprint;
    if (isOfModule(row) || !isOfText(print) || hasShortHash(print.text)(PLAIN.hash([]))) return false;
    return this.spansOf(print).next().done === true;
  }

  /** Whether the flagged text is there, in the surroundings that it had. */
  holds(row: Issue): boolean {
    const { fingerprint: print, v2 } = row;
    if (isOfModule(row)) {
      const fingerprint = new ModuleFingerprinter(this.source, this.path).ofFile();
      return fileLikeness(row, { ...row, fingerprint }) >= LEAST_LIKENESS.renamed;
    }
    if (!isOfText(print)) return v2?.fileHash === v2Hash(this.source.text);
    const fingerprinter = new Fingerprinter(this.source, this.path);
    const isTelling = (part: 'before' | 'after'): boolean => !print[part].startsWith(COMMON);
    for (const span of this.spansOf(print)) {
      const here = fingerprinter.ofSpan(span);
      const sides = (['before', 'after'] as const).filter((part) => here[part] === print[part]);
      if (sides.some(isTelling) || (here.line === print.line && print.lineNames + sides.length > 0))
        return true;
    }
    return false;
  }

  private *spansOf({ text }: Fingerprint): Generator<Span> {
    const isWanted = hasShortHash(text);
    // Text that starts in code leaves the comments out.
    for (const tokens of [this.code, this.all]) {
      for (const [from, first] of tokens.entries()) {
        if (tokens === this.all && !first.inComment) continue;
        for (let to = from, hash = PLAIN.hash([]); to < from + SPAN_TOKENS; to++) {
          const last = tokens[to];
          if (!last) break;
          hash = mix(hash, last.hash);
          if (isWanted(hash))
            yield { start: first.start, end: last.end, line: first.line, endLine: last.line };
        }
      }
    }
  }
}

function isOfText(print: Fingerprint | undefined): print is Fingerprint {
  return print !== undefined && !isSupplied(print);
}
