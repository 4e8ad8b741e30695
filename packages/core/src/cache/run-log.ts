import { dirname } from 'node:path';
import { relativePath } from '@betterest/kit';
import type { Batch } from '../findings/measured.js';
import { cacheStoreOf, hasRoomForCache } from '../settings/cache-folder.js';
import type { Settings } from '../settings/settings.js';
import { keyOf } from './cache-file.js';

/** Why the cache could not answer for all of a unit's files. */
export interface Miss {
  cause: keyof typeof CAUSES;
  /** The files whose change is the cause. */
  changed?: string[];
}

/** Some files that a run measured, with the reason as a whole sentence. */
export interface Remeasured {
  reason: string;
  count: number;
  /** The first few, relative to the results file. */
  examples: string[];
}

const CAUSES = {
  absent: 'The cache had nothing for it.',
  uncached: 'Its findings are never cached, since it is not known what they depend on.',
  test: 'The test or its config changed.',
  setup: "The tool's set-up changed",
  environment: 'An environment variable that the tool reads changed.',
  inputs: 'The tool checked everything, after a change',
  edits: 'They are new or were edited.',
};
const MOST_EXAMPLES = 5;

/** What a run gave a unit's adapter, or what the adapter says that it checked of that, and why. */
export function describeMiss(given: Miss, asked: string[], found: Batch, settings: Settings): Remeasured[] {
  const examplesOf = (paths: string[]): string[] =>
    paths
      .toSorted()
      .slice(0, MOST_EXAMPLES)
      .map((path) => relativePath(dirname(settings.resultsPath), path));
  const {
    inputs = undefined,
    rechecked = undefined,
    files = undefined,
  } = found.kind === 'issues' ? found : {};
  const { cause, changed = [] } = found.kind === 'issues' && !inputs ? { cause: 'uncached' as const } : given;
  // An adapter is also given files that its tool passes over.
  const isOwn = new Set(asked.filter((path) => files?.has(path) ?? true));
  const whole =
    CAUSES[cause] +
    (CAUSES[cause].endsWith('.') ? '' : ` in ${examplesOf(changed).join(', ') || 'its files'}.`);
  const isPartial = cause === 'edits' || (cause === 'inputs' && rechecked !== undefined);
  const groups: [string, string[]][] = isPartial
    ? [[CAUSES.edits, changed.filter((path) => isOwn.has(path))], ...(rechecked ?? [])]
    : [[whole, [...isOwn]]];
  return groups
    .filter(([, paths]) => paths.length > 0)
    .map(([reason, paths]) => ({ reason, count: paths.length, examples: examplesOf(paths) }));
}

/** By test, what the last run with the cache measured. A test that is absent has not been run with it. */
export function readRunLog(settings: Settings): Map<string, Remeasured[]> {
  return new Map(cacheStoreOf(settings)?.read<[string, Remeasured[]][]>(keyOf('last-run', settings)));
}

export function writeRunLog(settings: Settings, log: ReadonlyMap<string, Remeasured[]>): void {
  if (log.size > 0 && hasRoomForCache(settings))
    cacheStoreOf(settings)?.write(keyOf('last-run', settings), [
      ...new Map([...readRunLog(settings), ...log]),
    ]);
}
