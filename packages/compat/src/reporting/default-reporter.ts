import type { Outcome } from '@betterest/core';
import { terminalReporter } from '@betterest/reporters';
import type { BettererReporter } from '../types/context.js';
import type { BettererSuiteSummary } from '../types/summaries.js';

/** The outcome behind each summary, while its hooks run. */
export const outcomes = new WeakMap<BettererSuiteSummary['runSummaries'], Outcome>();

const nothing = (): void => undefined;

/** The default reporter, to list beside your own or to build on. It has every hook, so each can be called. */
export const reporter: Required<Omit<BettererReporter, 'runLogger'>> = {
  configError: nothing,
  contextStart: nothing,
  contextEnd: nothing,
  contextError: nothing,
  suiteStart: nothing,
  async suiteEnd({ runSummaries }) {
    const outcome = outcomes.get(runSummaries);
    if (outcome) await terminalReporter(process.stdout).onEnd(outcome);
  },
  suiteError: nothing,
  runStart: nothing,
  runEnd: nothing,
  runError: nothing,
};

export function createReporterΔ(): typeof reporter {
  return { ...reporter };
}
