import { LIMITS, toFailure, tooManyIssues, type Inputs, type Memo } from '@betterest/kit';
import type { Batch, MeasuredBatch, MeasuredFile } from './measured.js';

/** One test's batches as one. It can be cached only if all of them can. */
export function mergeBatches(batches: Batch[], unchanged?: ReadonlyMap<string, MeasuredFile>): Batch {
  const failed = batches.find(({ kind }) => kind === 'failed');
  if (failed) return failed;
  const parts = batches as MeasuredBatch[];
  const files = new Map(parts.flatMap((part) => [...part.files]));
  for (const path of parts.flatMap(({ asBefore = [] }) => asBefore)) {
    const file = unchanged?.get(path);
    if (!file) throw new TypeError(`The earlier issues of ${path} are lost.`);
    files.set(path, file);
  }
  const count = [...files.values()].reduce((total, { issues }) => total + issues.length, 0);
  if (count > LIMITS.issuesPerTest) return { kind: 'failed', failure: toFailure(tooManyIssues()) };
  const inputs = parts.flatMap((part) => part.inputs ?? []);
  return {
    kind: 'issues',
    files,
    unchecked: parts.find(({ unchecked }) => unchecked !== undefined)?.unchecked,
    crossFile: parts.some(({ crossFile }) => crossFile),
    leftOut: parts.flatMap(({ leftOut = [] }) => leftOut),
    notices: union(parts.map(({ notices }) => notices)),
    advice: union(parts.map(({ advice }) => advice)),
    isIncremental: parts.some(({ isIncremental }) => isIncremental),
    rechecked: mergeRechecked(parts.flatMap(({ rechecked }) => rechecked ?? [])),
    inputs: inputs.length < parts.length ? undefined : mergeInputs(inputs),
    memos: mergeMemos(parts.flatMap(({ memos }) => memos ?? [])),
    configs: parts.some(({ configs, unchecked }) => !configs && unchecked === undefined)
      ? undefined
      : union(parts.map(({ configs }) => configs)),
  };
}

function mergeRechecked(parts: Map<string, string[]>[]): Map<string, string[]> | undefined {
  const merged = new Map<string, string[]>();
  for (const [reason, paths] of parts.flatMap((part) => [...part]))
    merged.set(reason, paths.concat(merged.get(reason) ?? []));
  return parts.length > 0 ? merged : undefined;
}

function mergeMemos(parts: Map<string, Memo>[]): Map<string, Memo> | undefined {
  if (parts.length < 2) return parts[0];
  const merged = new Map<string, Memo>();
  for (const [path, memo] of parts.flatMap((part) => [...part])) {
    const known = merged.get(path);
    merged.set(path, known ? { ...known, ...memo } : memo);
  }
  return merged;
}

function mergeInputs(inputs: Inputs[]): Inputs {
  const crossFiles = inputs.map(({ crossFile }) => crossFile).filter((crossFile) => crossFile !== undefined);
  const endings = crossFiles.filter((crossFile) => crossFile !== 'all');
  return {
    setup: union(inputs.map(({ setup }) => setup)),
    files: union(inputs.map(({ files }) => files)),
    folders: union(inputs.map(({ folders }) => folders)),
    env: union(inputs.map(({ env }) => env)),
    openEnded: inputs.some(({ openEnded }) => openEnded),
    ...(crossFiles.length > 0 && { crossFile: endings.length < crossFiles.length ? 'all' : union(endings) }),
  };
}

function union(lists: (readonly string[] | undefined)[]): string[] {
  return [...new Set(lists.flatMap((list) => list ?? []))];
}
