import { basename, dirname } from 'node:path';
import { filterNames, readRecord, type Filter, type LoadedTest } from '@betterest/core';
import { absolutePath, describeError, findRepositoryRoot, RatchetError, recordPath } from '@betterest/kit';
import { remember, sourceLinks, tryGit } from '@betterest/kit';
import { compareText, groupBy, type Entry, type Waiver } from '@betterest/results';
import { readCodeOwners, type OwnersOf } from './code-owners.js';
import { listChanges, readHistory, tally, valueOf, type Snapshot } from './history.js';
import { measuredEntries, measuredTasks, measurementNotes } from './measurement.js';
import type { ListedIssue, Measurement } from './measurement.js';
import type { Debt, Hiding, Report, Target, TestReport } from './model.js';
import { paceOf } from './pace.js';
import { readTarget } from './targets.js';

export interface ReportRequest {
  resultsPath: string;
  /** Gives the goals and deadlines. If it fails, only those are lost. */
  loadTests(): Promise<LoadedTest[]>;
  filters: readonly Filter[];
  now: number;
  /** A run whose findings stand in for the record's. */
  measurement?: Measurement | undefined;
}

/** Reads the results file, its history, the config and CODEOWNERS. No test runs. */
export async function buildReport(request: ReportRequest): Promise<Report> {
  const { resultsPath, loadTests, filters, now, measurement } = request;
  const { entries, waivers } = readEntries(request);
  const folder = dirname(resultsPath);
  const root = findRepositoryRoot(folder) ?? folder;
  const { snapshots, notes } = readHistory(resultsPath, now);
  const configured = await loadTests().catch((error: unknown) => {
    notes.push(`Goals and deadlines are left out: ${describeError(error)}`);
    return null;
  });
  const [codeOwners, known] = [readCodeOwners(root), new Map<string, string[]>()];
  const ownersOf: OwnersOf = (path) =>
    remember(known, path, () => codeOwners?.(recordPath(root, absolutePath(folder, path))) ?? []);

  const tests: TestReport[] = [];
  for (const [name, entry] of entries) {
    const test = configured?.find((one) => one.name === name);
    const target = test ? await readTarget(test, entry, resultsPath) : `"${name}" is not in the config.`;
    if (typeof target === 'string' && configured) notes.push(target);
    const unknown: Target = { goalMet: false, better: entry.kind === 'issues' ? 'lower' : undefined };
    const aim = typeof target === 'string' ? unknown : target;
    tests.push(reportTest(name, entry, aim, { snapshots, now, ownersOf }));
  }
  const unrecorded = filters.length > 0 ? [] : (configured ?? []).filter(({ name }) => !entries.has(name));
  notes.push(...unrecorded.map(({ name }) => `"${name}" has no record yet. Run "betterer" to make one.`));

  const issues = listDebt(entries, ownersOf);
  const tasks = measurement ? measuredTasks(measurement, folder) : [];
  const paths = new Set([...issues, ...tasks].map(({ path }) => path));
  return {
    project: basename(folder),
    time: now,
    tests,
    issues,
    hidden: listHidings(waivers, ownersOf),
    isMeasured: measurement !== undefined,
    tasks,
    links: linkFiles(root, folder, paths),
    hasOwners: codeOwners !== null,
    notes: [...notes, ...(measurement ? measurementNotes(measurement) : [])],
  };
}

function readEntries({ resultsPath, filters, measurement }: ReportRequest): {
  entries: Map<string, Entry>;
  waivers: Waiver[];
} {
  const { text, results } = readRecord(resultsPath);
  if (text === null && !measurement) {
    throw new RatchetError('RESULTS_MISSING', `There is no results file at ${resultsPath}.`, {
      hint: 'Run "betterer" to record the tests, or name the file with --results.',
    });
  }
  const measured = measurement ? measuredEntries(measurement, results, dirname(resultsPath)) : [];
  const all = new Map([...results.tests, ...measured]);
  const chosen = new Set(filterNames([...all.keys()], filters));
  return {
    entries: new Map([...all].filter(([name]) => chosen.has(name))),
    // A waiver may be all that is left of a test.
    waivers: (results.waivers ?? []).filter(({ test }) => filters.length === 0 || chosen.has(test)),
  };
}

function reportTest(
  name: string,
  entry: Entry,
  target: Target,
  { snapshots, now, ownersOf }: { snapshots: Snapshot[]; now: number; ownersOf: OwnersOf },
): TestReport {
  const value = valueOf(entry);
  const past = snapshots.filter(({ values }) => typeof values.get(name) === 'number');
  const earlier = past.map(({ time, values }) => ({ time, value: Number(values.get(name)) }));
  const points = typeof value === 'number' ? [...earlier, { time: now, value }] : [];
  const tallies = [...past.flatMap((snapshot) => snapshot.tallies.get(name) ?? []), tally(name, entry)];
  const changes = listChanges(name, tallies, ownersOf);
  const reason = entry.kind === 'value' ? entry.reason : undefined;
  const pace = paceOf(points, target, now);
  return { name, kind: entry.kind, value, reason, ...target, points, changes, pace };
}

function listDebt(entries: Map<string, Entry>, ownersOf: OwnersOf): Debt[] {
  const debt = [...entries].flatMap(([test, entry]) =>
    [...(entry.kind === 'issues' ? entry.files : [])].flatMap(([path, issues]) =>
      issues.map(({ rule, message, reason, v2, measured }: ListedIssue): Debt => {
        const place = v2 && { line: v2.line + 1, column: v2.column + 1 };
        const owners = ownersOf(path);
        return { test, path, rule: rule || test, message, reason, owners, ...place, ...measured };
      }),
    ),
  );
  const lineOf = ({ line = 0 }: Debt): number => line;
  return debt.sort((a, b) => compareText(a.path, b.path) || lineOf(a) - lineOf(b));
}

/** The record has a line for each file, but a reader wants each reason once. */
function listHidings(waivers: Waiver[], ownersOf: OwnersOf): Hiding[] {
  const sorted = waivers.toSorted(
    (left, right) => compareText(left.test, right.test) || compareText(left.file ?? '', right.file ?? ''),
  );
  const groups = groupBy(sorted, ({ test, cause, reason }) => JSON.stringify([test, cause, reason]));
  return [...groups.values()].flatMap((group) =>
    group.slice(0, 1).map(({ test, cause, reason }) => ({
      test,
      cause,
      reason,
      count: group.reduce((sum, { covers }) => sum + covers.length, 0),
      files: group.flatMap(({ file, covers }) =>
        file === undefined ? [] : { path: file, count: covers.length, owners: ownersOf(file) },
      ),
    })),
  );
}

/** Links the files that are as the commit has them. In any other, a line's number would lead to other code. */
function linkFiles(root: string, folder: string, paths: Set<string>): Report['links'] {
  const linkTo = sourceLinks(root);
  if (!linkTo) return { files: [], anchor: '' };
  const listed = (...args: string[]): Set<string> =>
    new Set(tryGit(root, args)?.normalize('NFC').split('\0'));
  const committed = listed('ls-tree', '-r', '-z', '--name-only', 'HEAD');
  const edited = listed('diff', '-z', '--name-only', '--no-renames', 'HEAD', '--');
  const files = [...paths].flatMap((path): [string, string][] => {
    const file = absolutePath(folder, path);
    const name = recordPath(root, file);
    const address = committed.has(name) && !edited.has(name) && linkTo(file);
    return address ? [[path, address]] : [];
  });
  return { files, anchor: /#\D*/.exec(linkTo(absolutePath(root, 'any'), 1) ?? '')?.[0] ?? '' };
}
