import { groupBy } from './collections.js';
import type { Issue } from './model.js';
import type { Pair } from './pair/pair.js';

// Quoted parts are names, types and code, whose digits and commas mean nothing.
const QUOTED = /(?<!\w)(['"`]).*?\1(?=[\s.,:;?)|]|$)/g;
const LINK = /\w+:\/\/\S+/g;
// A message about one huge type or line must not cost more than any other.
const LONGEST = 4000;

const LIST = /\b(?:missing|unnecessary|not matched)\b[^:.\n]*: (.+?)(?:\.(?:\s|$)|$)/im;
const LIST_SEPARATOR = /,? and |, | \| /;
const LIST_REST = /^(\d+) more$/;
const ONE_MISSING = /\bProperty _ is missing in type/;

const ABOUT_EXCESS =
  /\b(?:too (?:many|long|large|big|deep|complex|high)|complexity|depth|max|maximum|limit|threshold|allowed|exceed|excessive|at most|more than)/i;
// Not part of a name, a code, a version or a position.
const NUMBER = /(?<![\w.#/-]\.?(?<!\d\/)|\b(?:line|column) )\d+(?:,\d{3})*(?:\.\d+)?(?!\w|\.\d)/gi;
const STATES_LIMIT =
  /(?:\b(?:max|maximum|limit|threshold|allowed|exceeds?|at most|more than|over|above)\b|[<>])[^.;,]*?\d|\d (?:\w+ )?allowed/i;

export type SizeOf = (issue: Issue) => number | undefined;

export interface SizedPair<Found extends Issue> extends Pair<Found> {
  /** Undefined on a side that states no size. */
  before: number | undefined;
  now: number | undefined;
}

/** The pairs in their order, with their sizes. Twins with the same surroundings are paired again, by size. */
export function compareSizes<Found extends Issue>(pairs: Pair<Found>[], sizeOf: SizeOf): SizedPair<Found>[] {
  const sized = pairs.map((pair) => ({
    ...pair,
    before: sizeOf(pair.recorded.issue),
    now: sizeOf(pair.found.issue),
  }));
  const comparable = sized.filter(({ before, now }) => before !== undefined && now !== undefined);
  for (const twins of groupBy(comparable, placeOf).values()) {
    const rows = twins.map(({ recorded, before }) => ({ recorded, before }));
    rows.sort((left, right) => Number(left.before) - Number(right.before));
    twins.sort((left, right) => Number(left.now) - Number(right.now));
    twins.forEach((pair, index) => Object.assign(pair, rows[index]));
  }
  return sized;
}

export function hasGrown({ before, now }: SizedPair<Issue>): boolean {
  return before !== undefined && now !== undefined && now > before;
}

function placeOf({ recorded: { path, issue } }: Pair): string {
  const { before, after, scope, inner } = issue.fingerprint ?? {};
  return [path, issue.rule, before, after, scope, inner, issue.v2?.line, issue.v2?.column].join();
}

/**
 * The size that a message states: a measure that is over a limit, or the length of a list of missing things.
 * It goes by no tool's exact words, so that a rewording gives the same size.
 */
export function sizeInMessage(message: string): number | undefined {
  // A row keeps only the start of a long message.
  if (message.endsWith('…')) return undefined;
  const text = message.slice(0, LONGEST).replace(QUOTED, '_').replace(LINK, '_');
  return lengthOfList(text) ?? measureIn(text.split('\n', 1)[0] ?? '');
}

function lengthOfList(text: string): number | undefined {
  const items = LIST.exec(text)?.[1]?.split(LIST_SEPARATOR);
  if (!items) return ONE_MISSING.test(text) ? 1 : undefined;
  const counts = items.map((item) => Number(LIST_REST.exec(item)?.[1] ?? (item.includes(' ') ? NaN : 1)));
  // After the colon may come a sentence instead of names.
  return counts.some(Number.isNaN) ? undefined : counts.reduce((sum, count) => sum + count);
}

function measureIn(text: string): number | undefined {
  if (!ABOUT_EXCESS.test(text)) return undefined;
  const numbers = (text.match(NUMBER) ?? []).map((number) => Number(number.replaceAll(',', '')));
  // Whichever comes first, the measure is the greater of it and its limit.
  return numbers.length > (STATES_LIMIT.test(text) ? 1 : 0) ? Math.max(...numbers) : undefined;
}
