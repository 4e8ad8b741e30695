import type { ConfigApi, Outcome, Settings } from '@betterest/core';
import { absolutePath } from '@betterest/kit';
import { combineReporters, reported, terminalReporter, type Reporter } from '@betterest/reporters';
import { HookReporter } from '../reporting/hook-reporter.js';
import { loadReporters } from '../reporting/load-reporters.js';
import { toError } from '../reporting/run-summary.js';
import type { BettererConfig, BettererOptionsOverride, BettererReporter } from '../types/context.js';
import type { BettererOptions } from '../types/options.js';
import type { BettererSuiteSummary } from '../types/summaries.js';
import { configOf, selectionOf, settingsOf } from './options.js';

/** What one call of the API, or one command, keeps across its runs: its options and its reporters. */
export class Session {
  readonly config: BettererConfig;
  readonly hooks: HookReporter;
  /** Tells the hooks, or without any, the terminal. */
  readonly reporter: Required<Reporter>;
  /** What a reporter's `context.stop()` does. A single run ends by itself. */
  stop = async (): Promise<BettererSuiteSummary | null> => this.lastSuite;
  /** Called when the options have changed. */
  onOverride: () => void = () => undefined;
  private readonly isSilent: boolean;

  constructor(
    readonly settings: Settings,
    private readonly api: ConfigApi,
    options: BettererOptions,
    reporters: BettererReporter[],
  ) {
    this.config = configOf(options, settings);
    this.isSilent = Boolean(options.silent);
    this.hooks = new HookReporter(reporters, {
      config: this.config,
      options: (overrides) => this.override(overrides),
      stop: () => this.stop(),
    });
    this.hooks.filePaths = this.config.includes.map((path) => absolutePath(settings.cwd, path));
    const terminal = terminalReporter(process.stdout, { strict: this.config.strict });
    this.reporter = combineReporters(() => (this.isPrinting ? [terminal, this.hooks] : [this.hooks]));
  }

  static async open(options: BettererOptions, api: ConfigApi): Promise<Session> {
    const { cwd = process.cwd() } = options;
    const reporters = await loadReporters([options.reporters ?? []].flat(), cwd, api);
    try {
      return new Session(settingsOf(options), api, options, reporters);
    } catch (error) {
      for (const reporter of reporters) await reporter.configError?.(options, error as Error);
      throw error;
    }
  }

  /** Tells the reporters how one run ended. It rejects if the run broke as a whole. */
  async report(run: Promise<Outcome>): Promise<void> {
    const { failure } = (await reported(this.reporter, run)).summary;
    if (failure) throw toError(failure);
  }

  get lastSuite(): BettererSuiteSummary | null {
    return this.hooks.suites.at(-1) ?? null;
  }

  /** Whether the default reporter is on. */
  get isPrinting(): boolean {
    return !this.isSilent && this.hooks.reporters.length === 0;
  }

  async override({ filters, ignores, reporters }: BettererOptionsOverride): Promise<void> {
    const given = selectionOf({ filters, ignores });
    if (filters !== undefined) this.config.filters = given.filters;
    if (ignores !== undefined) this.config.ignores = given.ignores;
    this.onOverride();
    if (reporters) this.hooks.reporters = await loadReporters(reporters, this.settings.cwd, this.api);
  }
}

/** One reporter for all the modules that a command line names. The command alone decides when it ends. */
export async function commandReporter(
  modules: string[],
  options: BettererOptions,
  settings: Settings,
  api: ConfigApi,
): Promise<Reporter> {
  return new Session(settings, api, options, await loadReporters(modules, settings.cwd, api)).hooks;
}
