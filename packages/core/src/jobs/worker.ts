import { on } from 'node:events';
import { existsSync } from 'node:fs';
import { DiskView, toFailure } from '@betterest/kit';
import { startReporting, type Faults } from '../faults/activity.js';
import type { Batch, Job } from '../findings/measured.js';
import { loadConfig } from '../load/load-tests.js';
import type { ConfigApi, Settings } from '../settings/settings.js';
import { JobRunner, type JobFlags } from './job-runner.js';

/** A worker's first message. */
interface Start {
  settings: Settings;
  faults: Faults | null;
  /** This file exists while the present job is of no more use. */
  staleMark: string;
}

export interface Assignment {
  /** Jobs of one round see the disk as it was when they first read it. */
  round: number;
  job: Job;
  flags: JobFlags;
}

export interface Answer {
  batches: Batch[];
  /** The job is to be done again, by a new process. */
  wantsRestart: boolean;
}

export type WorkerRequest = Assignment | { stop: true };

/** The life of a worker process. It loads the config itself, since tests hold functions and plugins. */
export async function serveJobs(api: ConfigApi): Promise<never> {
  const exit = process.exit.bind(process);
  // Ctrl-C and a job's end reach the whole group, and the command decides what follows.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
  process.on('disconnect', () => exit(0));
  const messages = on(process, 'message') as AsyncIterableIterator<[unknown]>;
  const [{ settings, faults, staleMark }] = (await messages.next()).value as [Start];
  if (faults) startReporting(process.pid, faults);

  let runner: JobRunner | undefined;
  let view = { round: 0, disk: new DiskView() };
  let [hasServed, wantsRestart] = [false, false];
  const restart = (): never => {
    wantsRestart = true;
    throw new Error('This process is to be replaced.');
  };
  const serve = async ({ round, job, flags }: Assignment): Promise<Batch[]> => {
    runner ??= new JobRunner(settings, await loadConfig(settings, api));
    if (!flags.watching) await runner.makeRoomFor(job);
    if (view.round !== round) view = { round, disk: new DiskView() };
    // While it is open, a promise that nothing will resolve looks like work.
    process.channel?.unref();
    const isStale = (): boolean => wantsRestart || (flags.watching && existsSync(staleMark));
    return runner.run(job, { disk: view.disk, flags, isStale, ...(hasServed && { restart }) });
  };
  for await (const [request] of messages as AsyncIterable<[WorkerRequest]>) {
    if ('stop' in request) break;
    const batches = await serve(request).catch((error: unknown) =>
      request.job.map((): Batch => ({ kind: 'failed', failure: toFailure(error) })),
    );
    process.channel?.ref();
    hasServed = true;
    process.send?.({ batches, wantsRestart } satisfies Answer);
  }
  await runner?.dispose();
  return exit(0);
}
