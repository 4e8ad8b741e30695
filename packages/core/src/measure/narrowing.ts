import { dirname, extname } from 'node:path';
import type { Results } from '@betterest/results';
import type { FilePattern } from '../define/definition.js';
import { absolutePath, inRealFolder, isFile, recordPath } from '../files/paths.js';
import { globBases, selector, type PathTest } from '../files/patterns.js';
import type { Workspace } from '../files/workspace.js';
import type { LoadedTest } from '../load/load-tests.js';
import type { Settings } from '../settings.js';
import type { TestSummary } from '../summary.js';
import type { Measured } from './measured.js';
import type { MeasureRequest } from './measurer.js';

/** The files that a run is about, relative to the working directory. None means all. */
export interface Narrowing {
  includes?: readonly string[];
  excludes?: readonly FilePattern[];
}

/** Undefined when the run is about every file. Globs that match nothing must not make it check nothing. */
export async function focusOn(
  { includes = [], excludes = [] }: Narrowing,
  { cwd, configPaths }: Settings,
  workspace: Workspace,
): Promise<PathTest | undefined> {
  const isKept = selector(cwd, [], excludes);
  const all = excludes.length > 0 ? isKept : undefined;
  if (includes.length === 0) return all;
  // Hooks pass thousands of plain file names, which need no glob matching.
  const named = namedFiles(includes, cwd);
  const globs = includes.filter((name) => !isFile(absolutePath(cwd, name)));
  const matchesGlob = globs.length > 0 ? selector(cwd, globs, []) : () => false;
  const isNamed = (path: string): boolean => named.has(path) || matchesGlob(path);
  let matchesAny = named.size > 0;
  for (const folder of [...configPaths.map(dirname), ...globBases(cwd, globs)]) {
    matchesAny ||= (await workspace.list(folder)).some(isNamed);
  }
  return matchesAny ? (path) => isNamed(path) && isKept(path) : all;
}

/** Whether a run on some files names one of these. */
export function namesAny({ includes = [] }: Narrowing, cwd: string, paths: Iterable<string>): boolean {
  const named = namedFiles(includes, cwd);
  return named.size > 0 && [...paths].some((path) => named.has(path));
}

export function narrowTo(
  focus: PathTest,
  record: Results,
  { resultsPath }: Settings,
): MeasureRequest['narrow'] {
  return ({ name, definition }, files) => {
    const entry = record.tests.get(name);
    if (entry?.kind !== 'issues') return undefined;
    if (!definition.adapter.cost) return focus;
    // Only measuring shows whether a tool's rules look at other files, so it sees a sample of each kind as well.
    const recorded = files.filter((path) => entry.files.has(recordPath(dirname(resultsPath), path)));
    const samples = new Set(new Map([...files, ...recorded].map((path) => [extname(path), path])).values());
    return (path) => focus(path) || samples.has(path);
  };
}

/** What looks new or fixed in some files may have moved from or to the rest, so those must be measured too. */
export function needsWidening(
  { name, definition }: LoadedTest,
  measured: ReadonlyMap<string, Measured>,
  summaries: TestSummary[],
): boolean {
  const result = measured.get(name);
  if (result?.kind !== 'issues' || result.passedOver.size === 0) return false;
  const { added = [], accepted = [], fixed = [] } = summaries.find((summary) => summary.name === name) ?? {};
  // A custom test expects the named files only, so it gets the rest just to follow a file that is gone.
  const isBuiltIn = definition?.kind === 'issues' && definition.adapter.cost !== undefined;
  return isBuiltIn
    ? added.length + accepted.length + fixed.length > 0
    : fixed.some(({ path }) => !result.files.has(path));
}

function namedFiles(includes: readonly string[], cwd: string): Set<string> {
  return new Set(
    includes
      .map((name) => absolutePath(cwd, name))
      .filter(isFile)
      .map(inRealFolder),
  );
}
