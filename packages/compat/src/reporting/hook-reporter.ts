import type { Outcome, RunStart } from '@betterest/core';
import { describeError, RatchetError } from '@betterest/kit';
import type { Reporter } from '@betterest/reporters';
import type { Results } from '@betterest/results';
import { createLogger, log__ } from '../helpers/logger.js';
import type { BettererContext, BettererContextSummary, BettererReporter } from '../types/context.js';
import type { BettererRun, BettererRunSummary, BettererSuiteSummary } from '../types/summaries.js';
import { outcomes } from './default-reporter.js';
import { Suite } from './suite.js';

// Watch mode must not grow without end.
const MOST_SUITES = 20;

interface Running {
  suite: Suite;
  lifecycle: Lifecycle<BettererSuiteSummary>;
  runs: Map<string, { run: BettererRun; lifecycle: Lifecycle<BettererRunSummary> }>;
}

/** Tells reporters that were written for Betterer what happens, and keeps the summaries that it made. */
export class HookReporter implements Reporter {
  readonly suites: BettererSuiteSummary[] = [];
  /** The files that the next run is about. */
  filePaths: readonly string[] = [];
  private baseline: Results | undefined;
  private lifecycle: Lifecycle<BettererContextSummary> | undefined;
  private running: Running | undefined;

  constructor(
    public reporters: BettererReporter[],
    private readonly context: BettererContext,
  ) {}

  onStart(start: RunStart): void {
    this.running = this.begin(start);
  }

  async onEnd(outcome: Outcome): Promise<void> {
    const { suite, lifecycle, runs } = this.running ?? this.begin(startOf(outcome));
    this.running = undefined;
    const summary = await suite.summarise(outcome);
    if (this.suites.push(summary) > MOST_SUITES) this.suites.shift();
    outcomes.set(summary.runSummaries, outcome);
    await blamingReporters(async () => {
      for (const runSummary of summary.runSummaries) await this.endRun(runSummary, runs);
      await lifecycle.end(summary);
      await this.tell((reporter) => reporter.suiteEnd?.(summary));
    });
    outcomes.delete(summary.runSummaries);
  }

  async onError(thrown: unknown): Promise<void> {
    const error = thrown instanceof Error ? thrown : new Error(describeError(thrown));
    const { running, lifecycle, context } = this;
    this.running = undefined;
    if (!running) return this.tell((reporter) => reporter.configError?.(context.config, error));
    this.lifecycle = undefined;
    for (const run of running.runs.values()) await run.lifecycle.fail(error);
    await running.lifecycle.fail(error);
    await this.tell((reporter) => reporter.suiteError?.(running.suite.shown, error));
    await lifecycle?.fail(error);
    await this.tell((reporter) => reporter.contextError?.(context, error));
  }

  async onClose(): Promise<void> {
    const { lifecycle, suites } = this;
    const lastSuite = suites.at(-1);
    this.lifecycle = undefined;
    if (!lifecycle || !lastSuite) return;
    const summary = { config: this.context.config, suites, lastSuite };
    await blamingReporters(async () => {
      await lifecycle.end(summary);
      await this.tell((reporter) => reporter.contextEnd?.(summary));
    });
  }

  private begin(start: RunStart): Running {
    const level = <Summary>(
      hook: (reporter: BettererReporter, end: Promise<Summary>) => unknown,
    ): Lifecycle<Summary> =>
      new Lifecycle(this.reporters.map((reporter) => (end: Promise<Summary>) => hook(reporter, end)));
    this.lifecycle ??= level((reporter, end) => reporter.contextStart?.(this.context, end));
    const suite = new Suite(start, (this.baseline ??= start.record.results), this.filePaths);
    const lifecycle = level<BettererSuiteSummary>((reporter, end) => reporter.suiteStart?.(suite.shown, end));
    const runs: Running['runs'] = new Map();
    for (const run of suite.shown.runs)
      runs.set(run.name, { run, lifecycle: level((reporter, end) => reporter.runStart?.(run, end)) });
    return { suite, lifecycle, runs };
  }

  private async endRun(summary: BettererRunSummary, runs: Running['runs']): Promise<void> {
    const { run = summary, lifecycle } = runs.get(summary.name) ?? {};
    const { error, diff } = summary;
    await this.tell(({ runLogger }) => runLogger && log__(diff?.logs ?? [], loggerFor(run, runLogger)));
    await (error ? lifecycle?.fail(error) : lifecycle?.end(summary));
    await this.tell((reporter) => (error ? reporter.runError?.(run, error) : reporter.runEnd?.(summary)));
  }

  private async tell(hook: (reporter: BettererReporter) => unknown): Promise<void> {
    for (const reporter of this.reporters) await hook(reporter);
  }
}

function loggerFor(run: BettererRun, runLogger: object): BettererRun['logger'] {
  const methods = runLogger as Record<string, ((run: BettererRun, content: unknown) => unknown) | undefined>;
  return createLogger((log) =>
    Promise.all(Object.entries(log).map(([name, content]) => methods[name]?.(run, content))),
  );
}

/** A run that judges saved shards measures nothing, and so never says that it starts. */
function startOf({ summary, record }: Outcome): RunStart {
  const failure = { code: 'NOT_LOADED', message: 'It was measured elsewhere.' };
  const configured = summary.tests.filter(({ status }) => status !== 'obsolete' && status !== 'removed');
  const tests = configured.map(({ name }) => ({ name, root: summary.cwd, failure }));
  return {
    tests,
    selected: tests.filter((_, at) => configured[at]?.status !== 'skipped'),
    record,
    files: new Map(),
  };
}

async function blamingReporters(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (cause) {
    throw new RatchetError('REPORTER_FAILED', 'A reporter failed.', {
      cause,
      hint: 'Correct its hook, or run without it.',
    });
  }
}

/** One level of reporting: the context, a suite or a run. */
class Lifecycle<Summary> {
  private settle: { resolve(summary: Summary): void; reject(error: Error): void } | undefined;
  private readonly started: Promise<PromiseSettledResult<unknown>[]>;

  /** The start hooks are not waited for yet, since they may themselves wait for this level to end. */
  constructor(startHooks: ((lifecycle: Promise<Summary>) => unknown)[]) {
    const promise = new Promise<Summary>((resolve, reject) => (this.settle = { resolve, reject }));
    // No hook has to look at it.
    promise.catch(() => undefined);
    this.started = Promise.allSettled(startHooks.map(async (hook) => hook(promise)));
  }

  async end(summary: Summary): Promise<void> {
    this.settle?.resolve(summary);
    await this.finishHooks(undefined);
  }

  async fail(error: Error): Promise<void> {
    this.settle?.reject(error);
    await this.finishHooks(error);
  }

  /** A hook that only passes the level's own error on has not failed. */
  private async finishHooks(expected: Error | undefined): Promise<void> {
    for (const hook of await this.started)
      if (hook.status === 'rejected' && (!expected || hook.reason !== expected)) throw hook.reason;
  }
}
