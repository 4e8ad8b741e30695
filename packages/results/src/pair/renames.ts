import { compareText, groupBy } from '../collections.js';
import type { Placed } from '../entries.js';
import type { Strategy } from './layer.js';

// A clue that fits more files than this singles out none; the layers that look across files still apply.
const MOST_FILES_PER_CLUE = 16;

/** Matches recorded files that are gone with unrecorded files, by votes of their issues: old path to new. */
export function findRenames(
  recorded: Placed[],
  found: Placed[],
  strategy: Strategy,
  isGone: (path: string) => boolean,
): Map<string, string> {
  const recordedFiles = groupBy(recorded, ({ path }) => path);
  const foundFiles = groupBy(found, ({ path }) => path);
  const gone = [...recordedFiles].filter(([path]) => !foundFiles.has(path) && isGone(path));
  const renames = new Map<string, string>();
  if (gone.length === 0) return renames;

  const index = indexClues(
    found.filter(({ path }) => !recordedFiles.has(path)),
    strategy,
  );
  const candidates = gone.flatMap(([from, rows]) =>
    [...countVotes(rows, index, strategy)]
      .filter(
        ([to, { votes }]) => votes >= Math.max(1, Math.min(rows.length, foundFiles.get(to)?.length ?? 0) / 2),
      )
      .map(([to, { votes, clues }]) => ({ from, to, votes, clues })),
  );
  candidates.sort(
    (a, b) =>
      b.votes - a.votes || b.clues - a.clues || compareText(a.from, b.from) || compareText(a.to, b.to),
  );
  const taken = new Set<string>();
  for (const { from, to } of candidates) {
    if (renames.has(from) || taken.has(to)) continue;
    renames.set(from, to);
    taken.add(to);
  }
  return renames;
}

function indexClues(found: Placed[], strategy: Strategy): Map<string, Set<string>> {
  const index = new Map<string, Set<string>>();
  for (const placed of found) {
    for (const { key } of cluesOf(placed, strategy))
      index.set(key, (index.get(key) ?? new Set()).add(placed.path));
  }
  return index;
}

/** Each row gives a file one vote at most; the number of clues breaks ties. */
function countVotes(
  rows: Placed[],
  index: Map<string, Set<string>>,
  strategy: Strategy,
): Map<string, { votes: number; clues: number }> {
  const tally = new Map<string, { votes: number; clues: number }>();
  for (const row of rows) {
    const given = new Map<string, number>();
    for (const { key, vote } of cluesOf(row, strategy)) {
      const paths = index.get(key);
      if (!paths || paths.size > MOST_FILES_PER_CLUE) continue;
      for (const path of paths) {
        const { votes, clues } = tally.get(path) ?? { votes: 0, clues: 0 };
        const more = Math.max(0, vote - (given.get(path) ?? 0));
        given.set(path, (given.get(path) ?? 0) + more);
        tally.set(path, { votes: votes + more, clues: clues + 1 });
      }
    }
  }
  return tally;
}

function cluesOf({ path, issue }: Placed, strategy: Strategy): { key: string; vote: number }[] {
  const segments = path.split('/');
  return strategy.renameClues.flatMap(({ key, sameName, weak }, number) => {
    const own = key(issue);
    if (own === null) return [];
    // With its folder's name too, since a project may have hundreds of files called index.ts.
    const names = sameName ? [segments.slice(-1).join('/'), segments.slice(-2).join('/')] : [''];
    return names.map((name) => ({
      key: `${number}\0${name}\0${strategy.kind(issue)}\0${own}`,
      vote: weak ? 0.5 : 1,
    }));
  });
}
