import type { Placed } from './entries.js';
import { damaged, ResultsError } from './errors.js';
import { findConflictMarker } from './merge/conflict-markers.js';
import type { Entry, Format, Issue, Results } from './model.js';
import type { Layer, Strategy } from './pair/layer.js';
import type { Pair } from './pair/pair.js';
import { sizeInMessage, type SizeOf } from './sizes.js';
import { withLineFeeds } from './v2/hash.js';
import { parseV2 } from './v2/parse.js';
import { printV2, printV2Value } from './v2/print.js';
import { printReasons } from './v2/reasons.js';
import { newV2Row, updatedV2Row } from './v2/rows.js';
import { SAME_PLACE, v2Strategy } from './v2/strategy.js';
import { parseV3 } from './v3/parse.js';
import { printV3, v3Blocks } from './v3/print.js';
import { newV3Row, updatedV3Row, v3RowFits } from './v3/rows.js';
import { SAME_LINE, UNTOUCHED, v3Strategy } from './v3/strategy.js';
import { splitWaivers, withWaivers } from './waivers.js';

/** All that differs between the formats. */
export interface Codec {
  print(results: Results, previous: string): string;
  /** Equal texts mean equal entries. */
  printEntry(entry: Entry): string;
  strategy(tool?: { ruleFamily?: ((rule: string) => string) | undefined; crossFile?: boolean }): Strategy;
  /** The layers that leave no doubt that two rows are one issue. */
  certainLayers: Layer[];
  newRow(found: Issue): Issue;
  /** Whether a row may stay as it is, though its issue has changed. */
  fits(recorded: Issue, found: Issue): boolean;
  updatedRow(recorded: Issue, found: Issue, hasMoved?: boolean): Issue;
  /** Of a row or a found issue, as far as this format can record it. */
  sizeOf: SizeOf;
}

export const codecs: Record<Format, Codec> = {
  v2: {
    print: printV2,
    printEntry: (entry) => printV2Value(entry) + printReasons(entry).join(''),
    strategy: (tool) => v2Strategy(tool?.crossFile),
    certainLayers: [SAME_PLACE],
    newRow: newV2Row,
    // Betterer rejects a file that is not what it would write.
    fits: () => false,
    updatedRow: updatedV2Row,
    sizeOf: ({ message }) => sizeInMessage(message),
  },
  v3: {
    print: printV3,
    printEntry: (entry) => v3Blocks('', entry).flat().join('\n'),
    strategy: (tool) => v3Strategy(tool?.ruleFamily),
    certainLayers: [UNTOUCHED, SAME_LINE],
    newRow: newV3Row,
    fits: v3RowFits,
    updatedRow: updatedV3Row,
    // The message stands in for a row that was recorded before growth was forbidden.
    sizeOf: ({ size, message }) => size ?? sizeInMessage(message),
  },
};

/** Throws a `ResultsError` for text that it cannot read in full. Blank text is an empty record. */
export function parseResults(savedText: string): Results {
  const text = normalise(savedText);
  const marker = findConflictMarker(text);
  if (marker !== null) throw new ResultsError('RESULTS_CONFLICTED', marker, 'It has merge conflict markers.');
  if (text.trim() === '') return { format: 'v3', tests: new Map() };
  const version = Number(/^\s*\/\/ BETTERER RESULTS V(\d+)\./.exec(text)?.[1] ?? 0);
  if (version > 3)
    throw new ResultsError('RESULTS_TOO_NEW', 1, `It is in format V${version}, from a newer version.`);
  // Betterer never checks its header, so files without one exist.
  if (version === 0 && !/^exports\[/m.test(text)) throw damaged(1, 'Expected "// BETTERER RESULTS V3.".');
  const { waivers } = splitWaivers(text);
  return { ...(version === 3 ? parseV3 : parseV2)(text), ...(waivers.length > 0 && { waivers }) };
}

/** `previous` is the text that this replaces, whose layout is kept where nothing changed. */
export function printResults(results: Results, previous = ''): string {
  const text = normalise(previous);
  const isSameFormat = /^\s*\/\/ BETTERER RESULTS V3\./.test(text) === (results.format === 'v3');
  const { waivers, rest } = splitWaivers(text);
  const tests = codecs[results.format].print(results, isSameFormat ? rest : '');
  const printed = withWaivers(tests, results.waivers ?? waivers, rest);
  return /^.*\r\n/.test(previous) ? printed.replaceAll('\n', '\r\n') : printed;
}

export function sameEntry(format: Format, left: Entry | undefined, right: Entry | undefined): boolean {
  if (left === right || !left || !right) return left === right;
  return codecs[format].printEntry(left) === codecs[format].printEntry(right);
}

/**
 * Gives the row that each pair has in the next record. A file's rows are brought up to date only when one of them
 * no longer fits, or when the file has news anyway: a move, or one of `changes`.
 */
export function pairedRows(codec: Codec, pairs: Pair[], changes: Placed[]): (pair: Pair) => Issue {
  const rewritten = new Set(changes.map(({ path }) => path));
  for (const { recorded, found, isRuleRenamed } of pairs) {
    if (isRuleRenamed || recorded.path !== found.path || !codec.fits(recorded.issue, found.issue))
      rewritten.add(recorded.path).add(found.path);
  }
  return ({ recorded, found, isRuleRenamed }) => {
    if (!rewritten.has(found.path)) return recorded.issue;
    const row = codec.updatedRow(recorded.issue, found.issue, recorded.path !== found.path);
    return isRuleRenamed ? { ...row, rule: found.issue.rule } : row;
  };
}

function normalise(text: string): string {
  return withLineFeeds(text.replace(/^\uFEFF/, ''));
}
