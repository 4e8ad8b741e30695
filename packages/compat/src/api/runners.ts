import { Runner, type ConfigApi } from '@betterest/core';
import { absolutePath } from '@betterest/kit';
import { runStaged, Watcher } from '@betterest/workflows';
import { printError } from '@betterest/reporters';
import type { BettererRunner } from '../types/context.js';
import type { BettererOptions } from '../types/options.js';
import type { BettererSuiteSummary } from '../types/summaries.js';
import { Batcher } from './batcher.js';
import { listOf, requestOf } from './options.js';

import { Session } from './session.js';

/** `betterer()`. A test that is worse or broken is in the summary; a run that broke as a whole rejects. */
export async function runOnce(options: BettererOptions, api: ConfigApi): Promise<BettererSuiteSummary> {
  const session = await Session.open(options, api);
  const { settings, config, reporter } = session;
  const request = requestOf(config);
  await session.report(
    config.precommit
      ? runStaged(settings, api, request, reporter)
      : Runner.use(settings, api, (runner) => runner.run(request, reporter)),
  );
  await reporter.onClose();
  return session.lastSuite as BettererSuiteSummary;
}

/** `betterer.runner()`: runs on request, keeping the tools warm. */
export async function createRunner(options: BettererOptions, api: ConfigApi): Promise<BettererRunner> {
  const session = await Session.open(options, api);
  const { settings, config, reporter } = session;
  const runner = await Runner.load(settings, api, { watching: true }).catch(async (error: unknown) => {
    await reporter.onError(error);
    throw error;
  });
  const run = (paths: string[]): Promise<void> =>
    session.report(
      runner.run({ ...requestOf(config), ...(paths.length > 0 && { includes: paths }) }, reporter),
    );
  return controlsFor(session, run, () => runner.close());
}

/** `betterer.watch()`: also runs when a file changes. Improvements are recorded when it stops. */
export async function createWatcher(options: BettererOptions, api: ConfigApi): Promise<BettererRunner> {
  const session = await Session.open({ ...options, watch: true }, api);
  const watcher = new Watcher(session.settings, api, session.config, {
    ...session.reporter,
    onChange: (paths) => (session.hooks.filePaths = paths),
    async onError(error) {
      await session.reporter.onError(error);
      if (session.isPrinting) printError(error);
    },
  });
  session.onOverride = () => watcher.configure(session.config);
  await watcher.start();
  return controlsFor(
    session,
    () => watcher.run(),
    (force) => watcher.stop({ save: !force && !session.config.ci }),
  );
}

function controlsFor(
  session: Session,
  run: (paths: string[]) => Promise<void>,
  close: (force: boolean) => Promise<void>,
): BettererRunner {
  const batcher = new Batcher((paths) => run((session.hooks.filePaths = paths)));
  let stopped: Promise<void> | undefined;
  const finish = async (force: boolean): Promise<void> => {
    await batcher.stop(force);
    await close(force);
    await session.reporter.onClose();
  };
  const stop = async (force = false): Promise<BettererSuiteSummary> => {
    await (stopped ??= finish(force));
    return session.lastSuite as BettererSuiteSummary;
  };
  // A hook is part of the run that stopping waits for, so it cannot wait for the stop.
  session.stop = async () => {
    void stop();
    return session.lastSuite;
  };
  return {
    queue: async (paths) =>
      batcher.add(listOf('paths', paths).map((path) => absolutePath(session.config.cwd, path))),
    options: (overrides) => session.override(overrides),
    stop,
  };
}
