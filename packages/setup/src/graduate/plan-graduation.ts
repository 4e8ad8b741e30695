import { dirname } from 'node:path';
import { readRecord, Runner } from '@betterest/core';
import type { ConfigApi, Outcome, RunListener, Settings } from '@betterest/core';
import { canGraduate, DiskView, isInside, plural, RatchetError, relativePath } from '@betterest/kit';
import type { Graduation } from '@betterest/kit';
import { groupBy, type Results } from '@betterest/results';
import { toError } from '../config/record.js';
import { planOf, type FileChange } from '../plan/plan.js';
import { editedFile, newFile, readIfPresent } from '../plan/text-files.js';
import { configsWithout, noSuchTest, resultsWithout, type Removal } from '../remove/removal.js';
import { distinct, graduationsOf, type Graduate } from './graduations.js';
import { others, Prover, type Proof } from './prove.js';

export interface PlannedGraduation extends Removal {
  /** The issues that keep the test in the config, after its clean packages have graduated. */
  left: number;
  /** The arguments of a `betterer add` that would go one step further. */
  nextTest: string[] | undefined;
  /** Whether other tests still have issues. */
  hasDebt: boolean;
}

/** Works out the edits that move a test into the project's own configs, and proves them. It writes nothing. */
export function planGraduation(
  name: string,
  settings: Settings,
  api: ConfigApi,
  listener: RunListener = {},
): Promise<PlannedGraduation> {
  return Runner.use(settings, api, async (runner) => {
    const { test, left, refusal, record } = await standingOf(name, runner, listener);
    const all = await graduationsOf(test, settings);
    if (all.length === 0) throw hasNoConfig(name);
    let ready = left > 0 ? readyAmong(all, test.unfinished) : all;
    if (ready.length === 0) throw refusal;

    // Issues that are new already must not be blamed on the edits.
    const baseline = await runTests(runner, others(runner.config.tests, name), { update: true }, listener);
    const current = { ...record, results: baseline.next };
    const prover = new Prover(test, all, { settings, api, listener, record: current });
    const removal = left > 0 ? [] : await configsWithout(name, settings);
    for (;;) {
      const edits = await editsFor(ready);
      const proof = await prover.prove(ready, [...edits.changes, ...removal]);
      if (proof.faults.length > 0) {
        ready = ready.filter(({ path }) =>
          proof.faults.every(({ config }) => config !== undefined && config !== path),
        );
        if (left > 0 && ready.length > 0) continue;
        throw unproven(name, proof, edits, left > 0 ? refusal : undefined, settings);
      }
      const isRemoved = removal.length > 0;
      const next = tightened(record.results, baseline, proof);
      const notes = [...notesOn(ready, proof), left === 0 && !isRemoved && BY_HAND];
      return {
        plan: planOf(...edits.changes, ...removal, ...notes),
        record,
        next: isRemoved ? resultsWithout(name, next) : next,
        remaining: runner.config.tests.map((it) => it.name).filter((it) => !isRemoved || it !== name),
        left,
        nextTest: proof.graduations.find((it) => it.next)?.next,
        hasDebt: baseline.summary.tests.some(({ kind, now }) => kind === 'issues' && Number(now) > 0),
      };
    }
  });
}

const BY_HAND =
  'The test is made by code that must run. Take it out by hand, then drop its record with `betterer remove`.';

async function runTests(
  runner: Runner,
  tests: Runner['config']['tests'],
  policy: { update?: boolean },
  { onProgress }: RunListener,
): Promise<Outcome> {
  const record = readRecord(runner.settings.resultsPath);
  const request = { tests, record: record.results, disk: new DiskView(), onProgress };
  const measured = await runner.measurer.measure(request);
  return runner.decide({ mode: 'start', dryRun: true, record, measured, ...policy });
}

async function standingOf(
  name: string,
  runner: Runner,
  listener: RunListener,
): Promise<{ test: Graduate; left: number; refusal: RatchetError; record: Outcome['record'] }> {
  const { tests } = runner.config;
  const loaded = tests.find((test) => test.name === name);
  if (!loaded) throw noSuchTest(name, tests);
  if (loaded.failure) throw toError(loaded.failure);
  const { root, definition } = loaded;
  if (definition.kind !== 'issues' || !canGraduate(definition)) throw hasNoConfig(name);
  const { summary, measured, record } = await runTests(runner, [loaded], {}, listener);
  const { failure, notMeasured = [] } = summary.tests.find((test) => test.name === name) ?? {};
  if (failure) throw toError(failure);
  const result = measured.get(name);
  const files = [...(result?.kind === 'issues' ? result.files : [])];
  const issues = files.flatMap(([path, file]) => file.issues.map(() => path));
  const unread = files.flatMap(([path, file]) => (file.incomplete && file.issues.length === 0 ? path : []));
  const parts = [
    `${plural(issues.length, 'issue')} left`,
    `${plural(notMeasured.length, 'recorded issue')} that could not be measured`,
    `${plural(unread.length, 'file')} that could not be checked`,
  ].filter((part) => !part.startsWith('0'));
  const message = `"${name}" has ${parts.join(', and ')}, so nothing was changed.`;
  const hint =
    issues.length > 0 ? 'Run `betterer next` to see what to fix first.' : 'Run `betterer` to see why.';
  const refusal = new RatchetError('TEST_UNFINISHED', message, { hint });
  const unfinished = [...issues, ...notMeasured.map(({ path }) => path), ...unread];
  const paths = [...new Set([...files.map(([path]) => path), ...unfinished])];
  const test = { name, root, definition, files: paths, unfinished };
  return { test, left: unfinished.length, refusal, record };
}

/** Those that have something to gain, and whose settings cannot reach an unfinished file. */
function readyAmong(all: Graduation[], unfinished: string[]): Graduation[] {
  const paths = new Set(unfinished);
  const held = all.filter(({ files }) => files.some((path) => paths.has(path)));
  // The configs of the folders below are likely to extend it.
  const reaches = ({ path }: Graduation): boolean =>
    held.some((other) => other.path === path || isInside(dirname(path), dirname(other.path)));
  return all.filter((it) => it.lacks.length > 0 && !held.includes(it) && (it.sparesExcluded || !reaches(it)));
}

interface Edits {
  changes: FileChange[];
  /** By config, the lines that a person would add. */
  lines: Map<string, string[]>;
  uneditable: string[];
}

async function editsFor(ready: Graduation[]): Promise<Edits> {
  const { printSetting, withSetting } = await import('./edit-config.js');
  const edits: Edits = { changes: [], lines: new Map(), uneditable: [] };
  for (const [path, group] of groupBy(ready, (it) => it.path)) {
    const settings = distinct(group.flatMap(({ lacks }) => lacks));
    if (settings.length === 0) continue;
    const source = readIfPresent(path);
    let text = source?.text ?? (path.endsWith('.json') ? '{}\n' : null);
    for (const setting of settings) text = text === null ? null : withSetting(path, text, setting);
    const lines = settings.flatMap((setting) => printSetting(path, setting));
    edits.lines.set(path, lines);
    if (text === null) edits.uneditable.push(path);
    else edits.changes.push(source ? editedFile(source, text) : newFile(path, text));
  }
  return edits;
}

/** What the edits have fixed in other tests is recorded, or `ci` would find the record out of date. */
function tightened(results: Results, baseline: Outcome, { outcome }: Proof): Results {
  const tests = new Map(results.tests);
  for (const { name, status } of outcome.summary.tests) {
    const entry = outcome.next.tests.get(name);
    const before = baseline.summary.tests.find((it) => it.name === name)?.status;
    const wasInOrder = before === 'same' || before === 'better';
    if (status === 'better' && wasInOrder && entry) tests.set(name, entry);
  }
  return { ...results, tests };
}

function notesOn(ready: Graduation[], { older }: Proof): string[] {
  const verdict =
    older === 0
      ? "With this, the project's own check passes, and would catch a new issue."
      : `With this, the project's own check would catch a new issue. It still reports ${older} from before, of other rules or files.`;
  const planted = new Set(ready.flatMap(({ samples = [] }) => samples.map(({ code }) => code))).size;
  const shown = planted > 0 ? ` It caught ${plural(planted, 'error')} planted in a copy of your code.` : '';
  return [verdict + shown, ...new Set(ready.flatMap(({ notes = [] }) => notes))];
}

function unproven(
  name: string,
  { faults }: Proof,
  { lines, uneditable }: Edits,
  refusal: RatchetError | undefined,
  { cwd }: Settings,
): RatchetError {
  const reasons =
    uneditable.length > 0
      ? uneditable.map((path) => `${relativePath(cwd, path)} cannot be edited safely.`)
      : new Set(faults.map(({ message }) => message));
  const toAdd = [...lines].flatMap(([path, own]) => [
    `Add this to ${relativePath(cwd, path)}:`,
    ...own.map((line) => `  ${line}`),
  ]);
  const lead = refusal?.message ?? `"${name}" cannot graduate yet, so nothing was changed.`;
  const message = [lead, ...reasons, ...(refusal && uneditable.length === 0 ? [] : toAdd)].join('\n');
  const hint = `${uneditable.length > 0 ? 'Add it by hand' : 'Put that right'}, then run the command again.`;
  return new RatchetError(refusal?.code ?? 'GRADUATION_UNPROVEN', message, { hint });
}

function hasNoConfig(name: string): RatchetError {
  const hint = 'At zero it goes on refusing new issues. To drop it, use `betterer remove`.';
  const why = "no config of the project's own could enforce it";
  return new RatchetError('USAGE', `"${name}" cannot graduate: ${why}.`, { hint });
}
