import { dirname } from 'node:path';
import { judge, Measurer, readRecord } from '@betterest/core';
import type { LoadedTest, Measured, MeasuredIssues, Progress, Settings } from '@betterest/core';
import { LIMITS, toFailure, DiskView } from '@betterest/kit';
import { codecs, type FoundIssue } from '@betterest/results';
import type { Ratchet } from '../project/ratchet.js';
import { LINTERS } from '../project/tools.js';
import { buildTest, type Draft } from './draft.js';

export interface MeasureOptions {
  timeoutSeconds?: number | undefined;
  onProgress?: (progress: Progress) => void;
}

/** Measures tests that no config holds yet. It writes nothing. */
export async function measureDrafts(
  drafts: Draft[],
  ratchet: Ratchet,
  options: MeasureOptions & { disk?: DiskView; only?: string[]; fixing?: boolean },
): Promise<Map<string, Measured>> {
  const { disk = new DiskView(), only, fixing, onProgress } = options;
  const tests = drafts.map((draft) => toLoaded(draft, dirname(ratchet.configPath)));
  const settings = settingsFor(ratchet, options);
  const measurer = new Measurer(settings, { tests, sources: new Map() }, false);
  const record = readRecord(ratchet.resultsPath);
  const narrow = only && (() => (path: string) => only.includes(path));
  // As one shard of one, a lint whose rules read other files does not take all files again.
  const shard = only && { index: 1, count: 1 };
  const measured = await measurer
    .measure({ tests, record: record.results, disk, narrow, shard, fixing, onProgress })
    .finally(() => measurer.close());
  if (only || fixing) return measured;
  // Only the judge can tell that issues come from something that is not built or installed.
  const policy = { mode: 'start', isFiltered: true, update: true } as const;
  const verdict = await judge(tests, record, measured, {
    settings,
    disk,
    format: record.results.format,
    policy,
  });
  for (const { name, failure } of verdict.tests)
    if (failure?.code === 'CHECKOUT_NOT_READY') measured.set(name, { kind: 'failed', failure });
  return measured;
}

export function settingsFor({ root, configPath, resultsPath }: Ratchet, options: MeasureOptions): Settings {
  return {
    cwd: root,
    configPaths: [configPath],
    resultsPath,
    basePath: undefined,
    cache: false,
    // Another thread would look for the tests in the config.
    workers: 0,
    timeoutSeconds: options.timeoutSeconds ?? LIMITS.defaultTimeoutSeconds,
  };
}

export function issuesOf({ files }: MeasuredIssues): FoundIssue[] {
  return [...files.values()].flatMap(({ issues }) => issues);
}

/** A lint test whose issues state a size, such as a complexity, also holds each at that size. */
export function withSizesHeld(draft: Draft, measured: MeasuredIssues): Draft {
  const hasSize = issuesOf(measured).some((issue) => codecs.v3.sizeOf(issue) !== undefined);
  const lintsScripts = LINTERS.some(({ name, endings }) => name === draft.builder && !endings);
  return hasSize && lintsScripts ? { ...draft, forbidGrowth: true } : draft;
}

function toLoaded(draft: Draft, root: string): LoadedTest {
  try {
    return { name: draft.name, root, definition: buildTest(draft).definition };
  } catch (error) {
    return { name: draft.name, root, failure: toFailure(error) };
  }
}
