import type { Outcome, RunListener } from '@betterest/core';

/** Step five of a run. */
export interface Reporter extends RunListener {
  onEnd(outcome: Outcome): Promise<void> | void;
  /** The run broke as a whole, so there is no outcome. */
  onError?(error: unknown): Promise<void> | void;
  /** No more runs will follow. */
  onClose?(): Promise<void> | void;
}

/** One reporter that tells each of these in turn. */
export function combineReporters(reporters: () => Reporter[]): Required<Reporter> {
  const tellEach = async (tell: (reporter: Reporter) => Promise<void> | void): Promise<void> => {
    for (const reporter of reporters()) await tell(reporter);
  };
  return {
    onStart: (start) => tellEach((reporter) => reporter.onStart?.(start)),
    onProgress: (progress) => reporters().forEach((reporter) => reporter.onProgress?.(progress)),
    onEnd: (outcome) => tellEach((reporter) => reporter.onEnd(outcome)),
    onError: (error) => tellEach((reporter) => reporter.onError?.(error)),
    onClose: () => tellEach((reporter) => reporter.onClose?.()),
  };
}

/** Tells the reporter how a run ended, whichever way that was. */
export async function reported(reporter: Required<Reporter>, run: Promise<Outcome>): Promise<Outcome> {
  const outcome = await run.catch(async (error: unknown) => {
    await reporter.onError(error);
    throw error;
  });
  await reporter.onEnd(outcome);
  return outcome;
}
