import { configApi } from '@betterest/api';
import { Runner, type Outcome, type RunRequest, type Settings } from '@betterest/core';
import type { Reporter } from '@betterest/reporters';

/** A whole run: load, measure, judge, store, report. `prepare` can add to the request once the config is loaded. */
export async function runOnce(
  settings: Settings,
  request: RunRequest,
  reporter: Required<Reporter>,
  prepare?: (runner: Runner) => Promise<Partial<RunRequest>>,
): Promise<Outcome> {
  let outcome: Outcome;
  try {
    outcome = await Runner.use(settings, configApi, async (runner) =>
      runner.run({ ...request, ...(await prepare?.(runner)) }, reporter),
    );
  } catch (error) {
    await reporter.onError(error);
    throw error;
  }
  await reporter.onEnd(outcome);
  await reporter.onClose();
  return outcome;
}
