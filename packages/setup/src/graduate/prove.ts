import { Measurer } from '@betterest/core';
import type { ConfigApi, LoadedTest, Outcome, RecordFile, RunListener, Settings } from '@betterest/core';
import { DiskView, encode, escapeRegExp, readSource, relativePath, type Graduation } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import { changedTree, harmsIn, realMeasured, TreeRunner, workingTree } from '@betterest/workflows';
import type { FileChange } from '../plan/plan.js';
import { graduationsOf, type Graduate } from './graduations.js';

export interface Proof {
  /** Without a config, it speaks against all of the edits. */
  faults: { config?: string; message: string }[];
  /** How many issues the project's own check has, none of which is the edits' doing. */
  older: number;
  /** What the adapter says of the edited configs. */
  graduations: Graduation[];
  /** The run of the other file tests. */
  outcome: Outcome;
}

/** What the project's own tool says with one config. */
interface Checked {
  failure?: string;
  files: Set<string>;
  /** A key leaves out the line, which an edit to a linted config moves. */
  issues: { key: string; text: string }[];
  /** The samples that it has reported. */
  caught: string[];
}

const MOST_PLACES = 3;

/** Tries the edits in a temporary copy, with the project's own tool. */
export class Prover {
  private unedited: Promise<Map<string, Checked>> | undefined;

  constructor(
    private readonly test: Graduate,
    private readonly all: Graduation[],
    private readonly run: { settings: Settings; api: ConfigApi; record: RecordFile; listener: RunListener },
  ) {}

  async prove(ready: Graduation[], changes: FileChange[]): Promise<Proof> {
    const { graduations, outcome, after } = await this.inCopy(changes, async (runner) => ({
      graduations: await this.askAgain(runner),
      outcome: await this.runOthers(runner),
      after: await this.check(runner, ready),
    }));
    const isClean = [...after.values()].every(({ failure, issues }) => !failure && issues.length === 0);
    const before = isClean ? after : await (this.unedited ??= this.inCopy([], (it) => this.check(it, [])));
    const faults = this.all.flatMap((graduation): Proof['faults'] => {
      const [old, now] = [before, after].map((it) => it.get(JSON.stringify(graduation.check))) as [
        Checked,
        Checked,
      ];
      const isReady = ready.includes(graduation);
      const message = failing(old, now, isReady) ?? (isReady && this.blind(graduation, graduations, now));
      return message ? [{ message, ...(isReady && { config: graduation.path }) }] : [];
    });
    for (const test of outcome.summary.tests.filter(({ name }) => name !== this.test.name))
      faults.push(
        ...harmsIn(test, outcome)
          .slice(0, 1)
          .map(({ reason }) => ({ message: reason })),
      );
    const older = new Set([...after.values()].flatMap(({ issues }) => issues.map(({ text }) => text)));
    return { faults, older: older.size, graduations, outcome };
  }

  private async inCopy<T>(changes: FileChange[], work: (runner: TreeRunner) => Promise<T>): Promise<T> {
    const { settings, api } = this.run;
    const bytesOf = ({ before, text }: FileChange): Buffer | null =>
      encode({ text, encoding: before?.encoding ?? 'utf8', bom: before?.bom ?? false });
    const overlay = new Map(changes.map((it) => [it.path, bytesOf(it)]));
    return TreeRunner.use(changedTree(await workingTree(settings), overlay), settings, api, {}, work);
  }

  /** Runs the project's own check, with the samples of these graduations planted. */
  private async check(runner: TreeRunner, planted: Graduation[]): Promise<Map<string, Checked>> {
    const { mirror, settings } = runner;
    const sampleAt = plant(runner, planted);
    const checks = new Map(this.all.map(({ check }) => [JSON.stringify(check), check]));
    const tests = Array.from(checks, ([name, { root, options }]): LoadedTest => {
      const definition = { ...this.test.definition, options, include: [], exclude: [], perPackage: false };
      return { name, root: mirror.pathOf(root), definition };
    });
    const onProgress: RunListener['onProgress'] = (now) =>
      this.run.listener.onProgress?.({ ...now, tests: ["the project's own check"] });
    // In this process, since a worker would look for the tests in the config.
    const alone = { ...settings, cache: false, workers: 0 };
    const measurer = new Measurer(alone, { tests, sources: new Map() }, false);
    const measured = await measurer
      .measure({ tests, record: { format: 'v3', tests: new Map() }, disk: new DiskView(), onProgress })
      .finally(() => measurer.close());
    const checked = new Map<string, Checked>();
    for (const [name, copied] of measured) {
      const result = realMeasured(mirror, copied);
      const files = result.kind === 'issues' ? [...result.files] : [];
      const own: Checked = { files: new Set(files.map(([path]) => path)), issues: [], caught: [] };
      for (const [path, { issues }] of files) {
        for (const { line, column, rule, message } of issues) {
          const sample = sampleAt.get(`${path}:${line}`);
          if (sample) own.caught.push(sample);
          else
            own.issues.push({
              key: `${path} ${rule}`,
              text: `${this.named(path)}:${line}:${column} ${message}`,
            });
        }
      }
      checked.set(name, result.kind === 'failed' ? { ...own, failure: result.failure.message } : own);
    }
    return checked;
  }

  private async askAgain({ mirror, settings }: TreeRunner): Promise<Graduation[]> {
    const { root, files, unfinished } = this.test;
    const copy = (path: string): string => mirror.pathOf(path);
    const test = { ...this.test, root: copy(root), files: files.map(copy), unfinished: unfinished.map(copy) };
    // A config that the tool cannot read is named by the check.
    const graduations = await graduationsOf(test, settings).catch(() => []);
    return graduations.map((it) => ({ ...it, files: it.files.map((path) => mirror.toReal(path)) }));
  }

  private runOthers(runner: TreeRunner): Promise<Outcome> {
    const { record, listener } = this.run;
    const filters = others(runner.tests, this.test.name).map(({ name }) => RegExp(`^${escapeRegExp(name)}$`));
    const measured = filters.length > 0 ? undefined : new Map();
    return runner.run({ mode: 'start', record, filters, measured }, listener);
  }

  /** Why the project's own check would miss a new issue. */
  private blind(
    { path, files, samples = [] }: Graduation,
    now: Graduation[],
    checked: Checked,
  ): string | undefined {
    const unchecked = files.find((file) => !checked.files.has(file));
    if (unchecked) return `The project's own check does not cover ${this.named(unchecked)}.`;
    const lead = "The project's own check would not catch a new issue:";
    const governed = new Set(files);
    const governing = now.filter((it) => it.files.some((file) => governed.has(file)));
    if ((governing.length === 0 && files.length > 0) || governing.some(({ lacks }) => lacks.length > 0))
      return `${lead} ${this.named(path)} would not enforce all of the test.`;
    const missed = samples.find(({ code }) => !checked.caught.includes(code));
    return missed && `${lead} it passed this at the end of ${this.named(missed.path)}: ${missed.code}`;
  }

  private named(path: string): string {
    return relativePath(this.run.settings.cwd, path);
  }
}

/** Gives each sample by its `path:line`. */
function plant(runner: TreeRunner, graduations: Graduation[]): Map<string, string> {
  const [edits, places] = [new Map<string, Buffer>(), new Map<string, string>()];
  const samples = graduations.flatMap((it) => it.samples ?? []);
  for (const [path, own] of groupBy(samples, (it) => it.path)) {
    const source = readSource(runner.mirror.pathOf(path));
    const codes = own.map(({ code }) => code);
    const bytes = source && encode({ ...source, text: [source.text, ';', ...codes].join('\n') });
    if (!bytes) continue;
    edits.set(path, bytes);
    codes.forEach((code, index) => places.set(`${path}:${source.lineStarts.length + 2 + index}`, code));
  }
  runner.edit(edits);
  return places;
}

/** Why the project's own check would not pass as it did. */
function failing(before: Checked, after: Checked, isReady: boolean): string | undefined {
  if (after.failure)
    return isReady || !before.failure ? `The project's own check could not run: ${after.failure}` : undefined;
  const known = groupBy(before.issues, ({ key }) => key);
  const added = after.issues.filter(({ key }) => !known.get(key)?.pop());
  if (added.length === 0) return undefined;
  const lead = `The project's own check would fail, with ${added.length} that the test does not count:`;
  return [lead, ...added.slice(0, MOST_PLACES).map(({ text }) => `  ${text}`)].join('\n');
}

/** The other tests that a tool's config can affect. */
export function others(tests: LoadedTest[], name: string): LoadedTest[] {
  return tests.filter((it) => it.name !== name && it.definition?.kind === 'issues' && !it.definition.skip);
}
