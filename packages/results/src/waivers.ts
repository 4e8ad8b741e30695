import { sortedEntries } from './collections.js';
import { damaged } from './errors.js';
import { hashText, mix } from './fingerprint/hash.js';
import { isObject, parseJson, quote } from './json.js';
import type { Waiver } from './model.js';

// A comment, so that both formats can hold it and every released reader passes over it.
const PREFIX = '// hidden ';
const LINE = /(?<=^|\n)\/\/ hidden \{[^\n]*\n?/g;
const TEST_HEADING = /^(test |exports\[)/;
const TOP = '';

/** Parts a results file's waivers from the rest of its text. */
export function splitWaivers(text: string): { waivers: Waiver[]; rest: string } {
  const found = [...text.matchAll(LINE)];
  if (found.length === 0) return { waivers: [], rest: text };
  const rest = text.replace(LINE, '');
  const places = [...placesIn(rest)];
  const lineNumbers = text.split('\n').flatMap((line, index) => (line.startsWith(`${PREFIX}{`) ? index : []));
  const waivers = found.map(([line], count) => {
    const [waiver, index = 0] = [parseJson(line.slice(PREFIX.length)), lineNumbers[count]];
    if (!isWaiver(waiver)) throw damaged(index + 1, 'Expected the reason for something hidden.');
    return { ...waiver, place: (places.find(([, at]) => at >= index - count) ?? places.at(-1))?.[0] };
  });
  return { waivers, rest };
}

/** Puts waivers into a printed record. One whose place has gone since `previous` takes the next. */
export function withWaivers(printed: string, waivers: readonly Waiver[], previous: string): string {
  if (waivers.length === 0) return printed;
  const places = placesIn(printed);
  const old = [...placesIn(previous).keys()];
  const indexOf = (place = TOP): number => {
    const next = [place, ...old.slice(old.indexOf(place) + 1)].find((name) => places.has(name));
    return places.get(next ?? TOP) ?? 1;
  };
  const indexes = new Map(waivers.map((waiver) => [printWaiver(waiver), indexOf(waiver.place)]));
  const added = new Map<number, string>();
  for (const [line, index] of sortedEntries(indexes)) added.set(index, `${added.get(index) ?? ''}${line}\n`);
  return printed
    .split('\n')
    .map((line, index) => (added.get(index) ?? '') + line)
    .join('\n');
}

/**
 * Where to put new waivers in a record's text. Git finds a conflict where two branches change one place, so this is
 * one that the records of `others` leave alone. Among those, `seed` decides, for the branches that are not known.
 */
export function placeForWaivers(text: string, others: readonly string[], seed: string): string {
  const own = splitWaivers(text);
  const risks = new Map([...placesIn(own.rest).keys()].map((place) => [place, 0]));
  for (const other of others) {
    const { waivers, rest } = trySplitting(other);
    const [kept, taken] = [placesIn(rest), waiversBeyond(waivers, own.waivers).map(({ place }) => place)];
    // A place that the other lacks may only be newer than it.
    for (const [place, risk] of risks)
      risks.set(place, risk + (taken.includes(place) ? others.length + 1 : kept.has(place) ? 0 : 1));
  }
  const least = [...risks.values()].reduce((left, right) => Math.min(left, right));
  const safest = [...risks.keys()].filter((place) => risks.get(place) === least);
  return safest[(mix(hashText(seed), 0) >>> 0) % safest.length] ?? TOP;
}

/** The waivers that `others` lacks. */
export function waiversBeyond(waivers: readonly Waiver[] = [], others: readonly Waiver[] = []): Waiver[] {
  const known = new Set(others.map(printWaiver));
  return waivers.filter((waiver) => !known.has(printWaiver(waiver)));
}

/** What either side added is there, and what either removed is not. */
export function mergeWaivers(base: Waiver[] = [], ours: Waiver[] = [], theirs: Waiver[] = []): Waiver[] {
  return [...waiversBeyond(ours, waiversBeyond(base, theirs)), ...waiversBeyond(theirs, [...base, ...ours])];
}

function printWaiver({ test, file, reason, cause, since, covers }: Waiver): string {
  return PREFIX + quote({ test, file, reason, cause, since, covers });
}

function isWaiver(value: unknown): value is Waiver {
  if (!isObject(value) || !Array.isArray(value.covers)) return false;
  const { test, file = '', reason, cause, since, covers } = value;
  return [test, file, reason, cause, since, ...covers].every((it) => typeof it === 'string') && reason !== '';
}

/** Another branch's damaged record is its own to mend. */
function trySplitting(text: string): ReturnType<typeof splitWaivers> {
  try {
    return splitWaivers(text);
  } catch {
    return { waivers: [], rest: text };
  }
}

/** The lines before which a waiver can stand, by names that other edits leave alone. None is beside a row or a value. */
function placesIn(text: string): Map<string, number> {
  const lines = text.split(/\r?\n/);
  const places = new Map([[TOP, 1]]);
  let test = '';
  for (const [index, line] of lines.entries()) {
    if (TEST_HEADING.test(line)) test = line;
    if (TEST_HEADING.test(line) || line.startsWith('  file ')) places.set(test + line, index);
    if (TEST_HEADING.test(line) && lines[index + 1] === '') places.set(test, index + 1);
  }
  return places;
}
