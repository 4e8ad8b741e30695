import { remember, tryStat, type Adapter } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import type { Job, JobPart } from '../findings/measured.js';

export interface PlannedPart extends JobPart {
  adapter: Adapter;
  root: string;
}

export interface SizedJob {
  job: Job;
  workMs: number;
}

/** The jobs of one adapter. A worker keeps to a queue, since it has that tool warm. */
export interface Queue {
  adapter: Adapter;
  /** In the order in which to do them. */
  jobs: SizedJob[];
}

export type SizeOf = (path: string) => number;

const MEGABYTE = 1_000_000;

/** Reads each file's size once. */
export function fileSizes(): SizeOf {
  const sizes = new Map<string, number>();
  return (path) => remember(sizes, path, () => tryStat(path)?.size ?? 0);
}

/** Tests with one adapter and one root share a call, except those that must go `alone`. */
export function planQueues(parts: PlannedPart[], alone: readonly string[], sizeOf: SizeOf): Queue[] {
  const callOf = ({ id, name, root, glance }: PlannedPart): string =>
    JSON.stringify([root, Boolean(glance), alone.includes(name) && id]);
  return [...groupBy(parts, ({ adapter }) => adapter)].map(([adapter, own]) => {
    const calls = [...groupBy(own, callOf).values()];
    // An adapter cannot be sent to a worker.
    const jobs = calls.map((call) =>
      sized(
        call.map((part) => ({ ...part, adapter: undefined })),
        adapter,
        sizeOf,
      ),
    );
    return { adapter, jobs: jobs.sort((left, right) => right.workMs - left.workMs) };
  });
}

export function workOf({ jobs }: Queue): number {
  return jobs.reduce((total, { workMs }) => total + workMs, 0);
}

/** Cuts a queue into about this many jobs, if its files can be measured apart. */
export function splitQueue(queue: Queue, count: number, sizeOf: SizeOf): Queue {
  const { adapter } = queue;
  if (adapter.scope !== 'file') return queue;
  const bytes = queue.jobs.reduce((total, { job }) => total + bytesOf(job, sizeOf), 0);
  const jobs = queue.jobs.flatMap(({ job }) => split(job, bytes / count, sizeOf));
  return { adapter, jobs: jobs.map((job) => sized(job, adapter, sizeOf)) };
}

/** Largest files first, so that the last batches are the easiest to share out evenly. */
function split(job: Job, targetBytes: number, sizeOf: SizeOf): Job[] {
  const batchOf = new Map<string, number>();
  let [batch, filled] = [0, 0];
  for (const path of filesOf(job).sort((left, right) => sizeOf(right) - sizeOf(left))) {
    if (filled > targetBytes) [batch, filled] = [batch + 1, 0];
    batchOf.set(path, batch);
    filled += sizeOf(path);
  }
  const shares = job.map((part) => ({
    part,
    batches: groupBy(part.files, (path) => batchOf.get(path) ?? 0),
  }));
  return Array.from({ length: batch + 1 }, (_, index) =>
    shares
      // A test without files still gets one call, in which its options are checked.
      .filter(({ batches }) => batches.has(index) || (index === 0 && batches.size === 0))
      .map(({ part, batches }) => ({ ...part, files: batches.get(index) ?? [] })),
  );
}

function sized(job: Job, { cost }: Adapter, sizeOf: SizeOf): SizedJob {
  return { job, workMs: cost ? (bytesOf(job, sizeOf) / MEGABYTE) * cost.msPerMegabyte : 0 };
}

function bytesOf(job: Job, sizeOf: SizeOf): number {
  return filesOf(job).reduce((total, path) => total + sizeOf(path), 0);
}

/** Those that are sure to take work. */
function filesOf(job: Job): string[] {
  return [
    ...new Set(
      job.flatMap(({ files, earlier }) => files.filter((path) => earlier?.changed.has(path) ?? true)),
    ),
  ];
}
