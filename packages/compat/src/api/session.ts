import type { ConfigApi, Outcome, RunStart, Settings } from '@betterest/core';
import { combineReporters, terminalReporter, type Reporter } from '@betterest/reporters';
import { HookReporter } from '../reporting/hook-reporter.js';
import { loadReporters } from '../reporting/load-reporters.js';
import type { BettererConfig, BettererOptionsOverride } from '../types/context.js';
import type { BettererOptions } from '../types/options.js';
import type { BettererSuiteSummary } from '../types/summaries.js';
import { configOf, selectionOf, settingsOf } from './options.js';

/** What one call of the API keeps across its runs: its options and its reporters. */
export class Session implements Required<Reporter> {
  readonly config: BettererConfig;
  readonly hooks: HookReporter;
  /** What a reporter's `context.stop()` does. A single run ends by itself. */
  stop = async (): Promise<BettererSuiteSummary | null> => this.lastSuite;
  /** Called when the options have changed. */
  onOverride: () => void = () => undefined;
  private readonly terminal: Reporter[];

  private constructor(
    readonly settings: Settings,
    private readonly api: ConfigApi,
    options: BettererOptions,
  ) {
    this.config = configOf(options, settings);
    this.terminal = options.silent ? [] : [terminalReporter(process.stdout, { strict: this.config.strict })];
    this.hooks = new HookReporter([], {
      config: this.config,
      options: (overrides) => this.override(overrides),
      stop: () => this.stop(),
    });
  }

  static async open(options: BettererOptions, api: ConfigApi): Promise<Session> {
    const reporters = await loadReporters(
      [options.reporters ?? []].flat(),
      options.cwd ?? process.cwd(),
      api,
    );
    try {
      const session = new Session(settingsOf(options), api, options);
      session.hooks.reporters = reporters;
      return session;
    } catch (error) {
      for (const reporter of reporters) await reporter.configError?.(options, error as Error);
      throw error;
    }
  }

  get lastSuite(): BettererSuiteSummary | null {
    return this.hooks.suites.at(-1) ?? null;
  }

  /** Whether the default reporter is on. */
  get isPrinting(): boolean {
    return this.terminal.length > 0 && this.hooks.reporters.length === 0;
  }

  async override({ filters, ignores, reporters }: BettererOptionsOverride): Promise<void> {
    const given = selectionOf({ filters, ignores });
    if (filters !== undefined) this.config.filters = given.filters;
    if (ignores !== undefined) this.config.ignores = given.ignores;
    this.onOverride();
    if (reporters) this.hooks.reporters = await loadReporters(reporters, this.settings.cwd, this.api);
  }

  readonly onStart = (start: RunStart): Promise<void> | void => this.reporter.onStart(start);
  readonly onProgress: Required<Reporter>['onProgress'] = (progress) => this.reporter.onProgress?.(progress);
  readonly onEnd = (outcome: Outcome): Promise<void> | void => this.reporter.onEnd(outcome);
  readonly onError = (error: unknown): Promise<void> | void => this.reporter.onError(error);
  readonly onClose = (): Promise<void> | void => this.reporter.onClose();

  private get reporter(): Required<Reporter> {
    return combineReporters([...(this.isPrinting ? this.terminal : []), this.hooks]);
  }
}
