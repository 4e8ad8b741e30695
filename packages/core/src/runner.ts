import { dirname } from 'node:path';
import { RatchetError, toFailure } from './errors.js';
import { findRepositoryRoot } from './files/paths.js';
import { Workspace } from './files/workspace.js';
import { readBaseRecord } from './git/base-record.js';
import { checkAcceptance } from './judge/check-acceptance.js';
import { judge, type Verdict } from './judge/judge.js';
import type { JudgeContext, Policy } from './judge/policy.js';
import { reviewBase } from './judge/review-base.js';
import { loadConfig, type Config, type LoadedTest } from './load/load-tests.js';
import type { ModuleLoader } from './load/module-loader.js';
import { selectTests, type Filter } from './load/select-tests.js';
import { focusOn, namesAny, narrowTo, needsWidening, type Narrowing } from './measure/narrowing.js';
import type { Measured } from './measure/measured.js';
import { Measurer, type MeasureRequest } from './measure/measurer.js';
import type { ConfigApi, Settings } from './settings.js';
import { readRecord, type RecordFile } from './store/record-file.js';
import { store } from './store/store.js';
import type { RunSummary } from './summary.js';

export interface RunRequest extends Omit<Policy, 'focus' | 'isFiltered'>, Narrowing {
  filters?: readonly Filter[];
  /** A git revision whose record this one must not have outgrown. */
  base?: string | undefined;
  /** Judge, but leave the results file alone. */
  dryRun?: boolean;
  /** Stands in for the results file. */
  record?: RecordFile;
  /** Stands in for measuring, as shard files do. */
  measured?: ReadonlyMap<string, Measured>;
}

export interface RunStart {
  tests: LoadedTest[];
  selected: LoadedTest[];
  record: RecordFile;
  files: ReadonlyMap<string, string[]>;
}

export interface RunListener {
  onStart?: (start: RunStart) => Promise<void> | void;
  onProgress?: MeasureRequest['onProgress'];
}

export interface Outcome {
  summary: RunSummary;
  record: RecordFile;
  next: Verdict['next'];
  measured: ReadonlyMap<string, Measured>;
  workspace: Workspace;
}

// Each retry means that another run has just recorded the same test.
const MOST_ATTEMPTS = 8;

/** Load, then any number of: measure, judge, store. Reporting is the caller's. */
export class Runner {
  readonly measurer: Measurer;
  private lastRead: RecordFile | undefined;

  private constructor(
    readonly settings: Settings,
    readonly config: Config,
    watching: boolean,
  ) {
    this.measurer = new Measurer(settings, config, watching);
  }

  static async load(
    settings: Settings,
    api: ConfigApi,
    { watching = false, loader }: { watching?: boolean; loader?: ModuleLoader } = {},
  ): Promise<Runner> {
    return new Runner(settings, await loadConfig(settings, api, loader), watching);
  }

  /** Loads a runner for some work, and closes it afterwards. */
  static async use<T>(settings: Settings, api: ConfigApi, work: (runner: Runner) => Promise<T>): Promise<T> {
    const runner = await Runner.load(settings, api);
    try {
      return await work(runner);
    } finally {
      await runner.close();
    }
  }

  async run(request: RunRequest, listener: RunListener = {}): Promise<Outcome> {
    for (let attempt = 1; ; attempt++) {
      const outcome = await this.decide(request, attempt === 1 ? listener : {});
      if (request.mode === 'ci' || request.dryRun) return outcome;
      try {
        const stored = await store(this.settings.resultsPath, outcome.record, outcome.next);
        outcome.summary.written = stored === 'written';
        if (stored !== 'overtaken') return outcome;
        if (attempt === MOST_ATTEMPTS)
          throw new RatchetError('RESULTS_BUSY', 'Other runs keep changing the results file.');
      } catch (error) {
        return { ...outcome, summary: { ...outcome.summary, failure: toFailure(error), exitCode: 2 } };
      }
    }
  }

  close(): Promise<void> {
    return this.measurer.close();
  }

  private async decide(request: RunRequest, { onStart, onProgress }: RunListener): Promise<Outcome> {
    const { settings, config } = this;
    const { tests } = config;
    const selected = selectTests(tests, request.filters ?? []);
    const record = request.record ?? (this.lastRead = readRecord(settings.resultsPath, this.lastRead));
    const base = request.base === undefined ? undefined : readBaseRecord(request.base, settings.resultsPath);
    const workspace = new Workspace();
    // A changed config, ours or a tool's, can alter the findings in any file.
    const namesConfig = (): boolean =>
      namesAny(request, settings.cwd, [...config.sources.keys(), ...this.measurer.setupFiles]);
    const isWhole = namesConfig();
    const focus = await focusOn(isWhole ? { ...request, includes: [] } : request, settings, workspace);
    const policy: Policy = { ...request, focus, isFiltered: Boolean(request.filters?.length) };
    const context: JudgeContext = { settings, workspace, format: record.results.format, policy };

    const common = { record: record.results, workspace, onProgress };
    let measured =
      request.measured ??
      (await this.measurer.measure({
        ...common,
        tests: selected,
        narrow: focus && narrowTo(focus, record.results, settings),
        onStart: (files) => onStart?.({ tests, selected, record, files }),
      }));
    if (!isWhole && namesConfig()) return this.decide({ ...request, includes: [] }, { onProgress });
    let verdict = await judge(tests, record, measured, context);
    const unsure = selected.filter((test) => needsWidening(test, measured, verdict.tests));
    if (unsure.length > 0) {
      measured = new Map([...measured, ...(await this.measurer.measure({ ...common, tests: unsure }))]);
      verdict = await judge(tests, record, measured, context);
    }

    const reviewed = request.mode === 'ci' ? record.results : verdict.next;
    const review =
      base &&
      (await reviewBase(base, { tests, record: reviewed, summaries: verdict.tests, measured }, context));
    const summary = summarise(settings, request.mode, verdict, review);
    if (request.accept) checkAcceptance(request.accept, summary);
    return { summary, record, next: verdict.next, measured, workspace };
  }
}

function summarise(
  { cwd, resultsPath }: Settings,
  mode: RunSummary['mode'],
  { tests, next }: Verdict,
  base: RunSummary['base'],
): RunSummary {
  const problems = tests.flatMap(({ problem }) => problem ?? []);
  const isUnexplained = base?.loosened.some(({ reason }) => reason === undefined) ?? false;
  return {
    mode,
    cwd,
    repositoryRoot: findRepositoryRoot(dirname(resultsPath)),
    resultsPath,
    format: next.format,
    tests,
    base,
    written: false,
    exitCode: problems.includes('failed') ? 2 : problems.length > 0 || isUnexplained ? 1 : 0,
  };
}
