import { remember, type DiskView } from '@betterest/kit';
import { append } from '@betterest/results';
import { knownFaults } from '../faults/activity.js';
import type { Batch, Job, JobPart } from '../findings/measured.js';
import type { Config } from '../load/load-tests.js';
import type { Settings } from '../settings/settings.js';
import { JobRunner, type JobFlags } from './job-runner.js';
import { fileSizes, planQueues, type PlannedPart } from './plan-jobs.js';
import { inOrder, shareOnce, WarmShares, workersThatPay, type Shares } from './share-work.js';
import { WorkerProcess } from './worker-process.js';

export interface Progress {
  tests: string[];
  /** Files, over all the tests of the run. */
  done: number;
  total: number;
}

export interface Round {
  disk: DiskView;
  flags: JobFlags;
  /** Once it is aborted, jobs that have not finished give no batch. */
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
  onBatch?: ((part: JobPart, batch: Batch) => void) | undefined;
}

/** Gets jobs done, in this process or in as many workers as pay. */
export class Scheduler {
  private readonly runner: JobRunner;
  private readonly workers = new Map<string, WorkerProcess>();
  private readonly warmShares: WarmShares;
  /** The last work that each worker was given. This process goes by the empty name. */
  private readonly lastWork = new Map<string, Promise<unknown>>();
  private view: { disk?: DiskView; round: number } = { round: 0 };

  constructor(
    private readonly settings: Settings,
    config: Config,
  ) {
    this.runner = new JobRunner(settings, config);
    this.warmShares = new WarmShares(settings.workers ?? Infinity);
  }

  /** Each unit's batches, by its id. Calls may overlap, and the earlier one's jobs start first. */
  async run(parts: PlannedPart[], round: Round): Promise<Map<string, [JobPart, Batch][]>> {
    const { disk, flags, signal, onProgress, onBatch } = round;
    if (this.view.disk !== disk) this.view = { disk, round: this.view.round + 1 };
    const id = this.view.round;
    const { here, shares } = this.plan(parts, flags.watching);
    const results: [JobPart, Batch][] = [];
    const total = parts.reduce((count, { files }) => count + files.length, 0);
    let done = 0;
    const report = (job: Job, filesBegun = 0): void => {
      const within = job.reduce((count, { files }) => count + Math.min(filesBegun, files.length), 0);
      onProgress?.({ tests: job.map(({ name }) => name), done: done + within, total });
    };
    const serve = async (jobs: Iterable<Job>, run: (job: Job) => Promise<Batch[]>): Promise<void> => {
      for (const job of jobs) {
        if (signal?.aborted) return;
        report(job);
        const batches = await run(job);
        if (signal?.aborted && batches.some(({ kind }) => kind === 'failed')) return;
        job.forEach((part, index) => {
          done += part.files.length;
          results.push([part, batches[index] as Batch]);
          onBatch?.(part, batches[index] as Batch);
        });
        report(job);
      }
    };
    const runHere = (job: Job): Promise<Batch[]> => {
      let begun = 0;
      const isStale = (): boolean => signal?.aborted ?? false;
      return this.runner.run(job, { disk, flags, isStale, onFile: () => report(job, begun++) });
    };
    await Promise.all([
      ...[...shares].map(([name, jobs]) =>
        this.inTurn(name, () =>
          serve(jobs, (job) => this.workerNamed(name).run({ round: id, job, flags }, signal)),
        ),
      ),
      this.inTurn('', () => serve(here, runHere)),
    ]);
    const byUnit = new Map<string, [JobPart, Batch][]>();
    // Not in the order of finishing, so that the same failure and notices come first on every run.
    const firstFile = ([{ files }]: [JobPart, Batch]): string => files[0] ?? '';
    for (const result of results.sort((left, right) => (firstFile(left) < firstFile(right) ? -1 : 1)))
      append(byUnit, result[0].id, result);
    return byUnit;
  }

  /** Drops all warm tools. The next run starts them again. */
  async reset(): Promise<void> {
    const workers = [...this.workers.values()];
    this.workers.clear();
    await Promise.all([this.runner.dispose(), ...workers.map((worker) => worker.stop())]);
  }

  /** Users' own code stays in this process. So does all the work, where one process is enough. */
  private plan(parts: PlannedPart[], watching: boolean): { here: Job[]; shares: Shares } {
    const { workers } = this.settings;
    const faults = knownFaults();
    const alone = faults ? [...faults.suspects, ...faults.broken.map(({ test }) => test)] : [];
    const hasChoice = !watching && alone.length === 0 && (workers ?? 2) > 1;
    const sizeOf = hasChoice ? fileSizes() : () => 0;
    const queues = planQueues(parts, alone, sizeOf);
    const movable = queues.filter(({ adapter }) => adapter.cost);
    const here = inOrder(queues.filter(({ adapter }) => !adapter.cost));
    // In watch mode keys stay responsive that way, and a changed tool can be loaded afresh.
    if (watching && workers !== 0) return { here, shares: this.warmShares.of(movable) };
    const count = hasChoice ? (workers ?? workersThatPay(movable)) : 1;
    if (count > 1) return { here, shares: shareOnce(movable, count, sizeOf) };
    return { here: [...here, ...inOrder(movable)], shares: new Map() };
  }

  private inTurn(worker: string, work: () => Promise<void>): Promise<void> {
    const done = (this.lastWork.get(worker) ?? Promise.resolve()).then(work, work);
    this.lastWork.set(worker, done);
    return done;
  }

  private workerNamed(name: string): WorkerProcess {
    return remember(this.workers, name, () => new WorkerProcess(this.settings));
  }
}
