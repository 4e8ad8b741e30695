import { append, compareText, groupBy } from '../collections.js';
import type { Placed } from '../entries.js';
import type { PairOptions, Strategy } from './layer.js';

// Where a clue fits more files than this, each old file is tried only against the new one of the same rank.
const MOST_FILES_PER_CLUE = 16;
const MOST_FILES_COMPARED = 200;
const WEAK_VOTE = 0.5;
// A project may have hundreds of files with such a name, so it counts only with its folder's.
const INDEX_FILE = /^(index|main|mod|init|page|route)\./;

interface Tally {
  votes: number;
  clues: number;
  /** The rows that have a clue that is not weak. */
  voters: number;
}

/** Matches recorded files that are gone with unrecorded files, by votes of their issues: old path to new. */
export function findRenames(
  recorded: Placed[],
  found: Placed[],
  strategy: Strategy,
  options: PairOptions,
): Map<string, string> {
  const recordedFiles = groupBy(recorded, ({ path }) => path);
  const foundFiles = groupBy(found, ({ path }) => path);
  const gone = [...recordedFiles].filter(([path]) => !foundFiles.has(path) && options.isGone(path));
  const renames = new Map<string, string>();
  if (gone.length === 0) return renames;

  const unrecorded = found.filter(({ path }) => !recordedFiles.has(path));
  const index = indexClues(unrecorded, strategy);
  const latest = new Map<string, { from: string; rank: number }>();
  const filesFor = (key: string, from: string): string[] => {
    const paths = index.get(key) ?? [];
    if (paths.length <= MOST_FILES_PER_CLUE) return paths;
    const last = latest.get(key) ?? { from, rank: 0 };
    const rank = last.from === from ? last.rank : last.rank + 1;
    latest.set(key, { from, rank });
    return paths.slice(rank, rank + 1);
  };
  const candidates = gone.flatMap(([from, rows]) =>
    [...countVotes(rows, filesFor, strategy)]
      .filter(([to, { votes, voters }]) => {
        const count = foundFiles.get(to)?.length ?? 0;
        return (
          votes >= Math.max(1, Math.min(rows.length, count) / 2) ||
          (voters === rows.length && voters === count)
        );
      })
      .map(([to, { votes, clues }]) => ({ from, to, votes, clues })),
  );
  candidates.sort(
    (a, b) =>
      b.votes - a.votes || b.clues - a.clues || compareText(a.from, b.from) || compareText(a.to, b.to),
  );
  const taken = new Set<string>();
  const take = (from: string, to: string): void => {
    if (renames.has(from) || taken.has(to)) return;
    renames.set(from, to);
    taken.add(to);
  };
  for (const { from, to } of candidates) take(from, to);
  const unclaimed = unrecorded.filter(({ path }) => !taken.has(path));
  const heirsOf = heirFinder(unclaimed, strategy, options);
  for (const [from, rows] of gone)
    if (!renames.has(from)) for (const to of heirsOf(from, rows)) take(from, to);
  return renames;
}

/** A script's path without its ending, which a conversion to TypeScript changes. */
export function withoutLanguage(path: string): string {
  return path.replace(/(?<=\.)[cm]?[jt]sx?$/, '');
}

/** The last resort: a file that only changed its ending, or that passes the old one's limit and has its code. */
function heirFinder(
  found: Placed[],
  { kind, isAboutFile = () => false }: Strategy,
  { hasLineOf }: PairOptions,
): (from: string, rows: Placed[]) => string[] {
  const byName = groupBy(found, ({ path }) => withoutLanguage(path));
  const whole = found.filter(({ issue }) => isAboutFile(issue)).slice(0, MOST_FILES_COMPARED);
  const heirsOf = ({ issue: row }: Placed): Placed[] =>
    whole.filter(({ path, issue }) => kind(row) === kind(issue) && hasLineOf?.(path, row));
  return (from, rows) =>
    [...(byName.get(withoutLanguage(from))?.slice(0, 1) ?? []), ...rows.flatMap(heirsOf)].map(
      ({ path }) => path,
    );
}

/** The files that each clue fits, in order. */
function indexClues(issues: Placed[], strategy: Strategy): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const placed of issues)
    for (const { key } of cluesOf(placed, strategy))
      if (index.get(key)?.at(-1) !== placed.path) append(index, key, placed.path);
  return index;
}

/** Each row gives a file one vote at most; the number of clues breaks ties. */
function countVotes(
  rows: Placed[],
  filesFor: (key: string, from: string) => string[],
  strategy: Strategy,
): Map<string, Tally> {
  const tally = new Map<string, Tally>();
  for (const row of rows) {
    const given = new Map<string, number>();
    const vouched = new Set<string>();
    for (const { key, vote } of cluesOf(row, strategy)) {
      for (const path of filesFor(key, row.path)) {
        const { votes, clues, voters } = tally.get(path) ?? { votes: 0, clues: 0, voters: 0 };
        const vouches = vote !== WEAK_VOTE && !vouched.has(path) && vouched.add(path);
        const more = Math.max(0, vote - (given.get(path) ?? 0));
        given.set(path, (given.get(path) ?? 0) + more);
        tally.set(path, { votes: votes + more, clues: clues + 1, voters: voters + (vouches ? 1 : 0) });
      }
    }
  }
  return tally;
}

function cluesOf({ path, issue }: Placed, strategy: Strategy): { key: string; vote: number }[] {
  // A new style of file names, or a move to TypeScript, keeps what is left of a name here.
  const segments = path
    .toLowerCase()
    .replace(/[-_]|(?<=\.)[cm]?[jt]sx?$/g, '')
    .split('/');
  const name = segments.at(-1) ?? '';
  const fileNames = [segments.slice(-2).join('/'), ...(INDEX_FILE.test(name) ? [] : [name])];
  return strategy.renameClues.flatMap(({ key, sameName, sameFolder, weak, whole }, number) => {
    const own = key(issue);
    if (own === null) return [];
    return (sameName ? fileNames : [sameFolder ? segments.slice(0, -1).join('/') : '']).map((name) => ({
      key: `${number}\0${name}\0${strategy.kind(issue)}\0${own}`,
      vote: whole ? 0 : weak ? WEAK_VOTE : 1,
    }));
  });
}
