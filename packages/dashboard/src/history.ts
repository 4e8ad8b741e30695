import { basename, dirname } from 'node:path';
import { recordText } from '@betterest/core';
import { describeError, findRepositoryRoot, git, LIMITS, RatchetError, tryGit } from '@betterest/kit';
import { countIssues, parseResults, ResultsError, type Entry } from '@betterest/results';
import { readBlobs } from '@betterest/workflows';
import type { OwnersOf } from './code-owners.js';
import type { Change } from './model.js';
import { paceStart } from './pace.js';
import { sample } from './sample.js';
import { plural } from './wording.js';

const MOST_REVISIONS = 200;
const FEWEST_REVISIONS = 8;
/** Parsing is what takes the time, so a large record gets fewer points. */
const BYTE_BUDGET = 48 * 1024 * 1024;

export interface History {
  /** Oldest first. */
  snapshots: Snapshot[];
  notes: string[];
}

/** Each test's count or value at one time. */
export interface Snapshot {
  time: number;
  values: Map<string, unknown>;
  tallies: Map<string, Tally>;
}

interface Revision {
  time: number;
  blob: string;
}

/** The record along the first parents of HEAD. What git cannot give becomes a note. */
export function readHistory(resultsPath: string, now: number): History {
  const folder = dirname(resultsPath);
  const none = (why: string): History => ({ snapshots: [], notes: [`There is no history to show: ${why}`] });
  if (!findRepositoryRoot(folder)) return none('the results file is not in a git repository.');
  try {
    const isShallow = git(folder, ['rev-parse', '--is-shallow-repository']).includes('true');
    if (!tryGit(folder, ['rev-parse', '--verify', 'HEAD'])) return none('the repository has no commits.');
    const revisions = listRevisions(resultsPath, now);
    if (revisions.length === 0) return none('the results file has not been committed.');
    const history = readRevisions(folder, revisions, now);
    if (isShallow) {
      history.notes.push(
        'This is a shallow clone, so the history may be cut short. Run "git fetch --unshallow", or give actions/checkout "fetch-depth: 0".',
      );
    }
    return history;
  } catch (error) {
    if (!(error instanceof RatchetError)) throw error;
    return none(describeError(error));
  }
}

export function valueOf(entry: Entry): unknown {
  return entry.kind === 'issues' ? countIssues(entry) : entry.value;
}

function listRevisions(resultsPath: string, now: number): Revision[] {
  const walk = ['--first-parent', '-m', '--root', '--follow'];
  const layout = ['--format=%ct', '--raw', '--no-abbrev', '--no-color', '--no-show-signature'];
  const args = ['-c', 'diff.relative=false', 'log', ...walk, ...layout, 'HEAD', '--', basename(resultsPath)];
  const log = git(dirname(resultsPath), args).toString();
  const revisions: Revision[] = [];
  let time = now;
  for (const [, seconds, blob = '', status] of log.matchAll(/^(\d+)\n+:\d+ \d+ \w+ (\w+) ([A-Z])/gm)) {
    // Clocks differ between machines, and no commit is later than its child.
    time = Math.min(time, Number(seconds) * 1000);
    if (status !== 'D') revisions.push({ time, blob });
    // Git follows copies as well as renames, but the original's past is another ratchet's.
    if (status === 'C') break;
  }
  return revisions.reverse();
}

function readRevisions(folder: string, revisions: Revision[], now: number): History {
  const candidates = sample(revisions, MOST_REVISIONS, paceStart(now));
  const input = candidates.map(({ blob }) => `${blob}\n`).join('');
  const sizes = git(folder, ['cat-file', '--batch-check=%(objectsize)'], { input }).toString().split('\n');
  const bytes = sizes.reduce((total, size) => total + (Number(size) || 0), 0);
  const affordable = Math.max(FEWEST_REVISIONS, (candidates.length * BYTE_BUDGET) / bytes);
  const chosen = sample(candidates, affordable, paceStart(now));
  const blobs = chosen.map(({ blob }) => blob);
  const snapshots = readBlobs(folder, blobs).flatMap((bytes, index) => {
    const values = valuesIn(bytes);
    return values ? [{ time: chosen[index]?.time ?? now, ...values }] : [];
  });
  const skipped = chosen.length - snapshots.length;
  const note = `The history leaves out ${plural(skipped, 'revision')} of the results file that could not be read.`;
  return { snapshots, notes: skipped > 0 ? [note] : [] };
}

function valuesIn(bytes: Buffer | null): Omit<Snapshot, 'time'> | null {
  if (!bytes || bytes.length > LIMITS.resultsBytes) return null;
  try {
    const tests = [...parseResults(recordText(bytes)).tests];
    return {
      values: new Map(tests.map(([name, entry]) => [name, valueOf(entry)])),
      tallies: new Map(tests.map(([name, entry]) => [name, tally(name, entry)])),
    };
  } catch (error) {
    if (error instanceof ResultsError) return null;
    throw error;
  }
}

type Row = [path: string, rule: string, message: string, reason: string | null];

/** How many issues a test has of each `Row`, which stands as JSON. */
export type Tally = Map<string, number>;

export function tally(test: string, entry: Entry): Tally {
  const counts: Tally = new Map();
  for (const [path, issues] of entry.kind === 'issues' ? entry.files : []) {
    for (const { rule, message, reason = null } of issues) {
      const row = JSON.stringify([path, rule || test, message, reason] satisfies Row);
      counts.set(row, (counts.get(row) ?? 0) + 1);
    }
  }
  return counts;
}

/** How each tally differs from the one before it. */
export function listChanges(test: string, tallies: Tally[], ownersOf: OwnersOf): Change[] {
  return tallies.flatMap((after, point) => {
    const before = tallies[point - 1] ?? after;
    const rows = [...after.keys(), ...[...before.keys()].filter((row) => !after.has(row))];
    return rows.flatMap((row): Change[] => {
      const count = (after.get(row) ?? 0) - (before.get(row) ?? 0);
      if (count === 0) return [];
      const [path, rule, message, reason] = JSON.parse(row) as Row;
      return [
        { test, path, rule, message, reason: reason ?? undefined, owners: ownersOf(path), point, count },
      ];
    });
  });
}
