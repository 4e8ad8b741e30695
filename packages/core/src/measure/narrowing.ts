import { dirname } from 'node:path';
import type { Results } from '@betterest/results';
import type { FilePattern } from '../define/definition.js';
import { absolutePath, inRealFolder, isFile } from '../files/paths.js';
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
  settings: Settings,
  workspace: Workspace,
): Promise<PathTest | undefined> {
  const { cwd, configPaths } = settings;
  const isKept = selector(cwd, [], excludes);
  const all = excludes.length > 0 ? isKept : undefined;
  if (includes.length === 0) return all;
  // Hooks pass thousands of plain file names, which need no glob matching.
  const named = new Set(
    includes
      .map((name) => absolutePath(cwd, name))
      .filter(isFile)
      .map(inRealFolder),
  );
  const globs = includes.filter((name) => !isFile(absolutePath(cwd, name)));
  const matchesGlob = globs.length > 0 ? selector(cwd, globs, []) : () => false;
  const isNamed = (path: string): boolean => named.has(path) || matchesGlob(path);
  // A changed config can alter the findings in any file.
  if (configPaths.some((path) => named.has(path))) return all;
  let matchesAny = named.size > 0;
  for (const folder of [...configPaths.map(dirname), ...globBases(cwd, globs)]) {
    matchesAny ||= (await workspace.list(folder)).some(isNamed);
  }
  return matchesAny ? (path) => isNamed(path) && isKept(path) : all;
}

export function narrowTo(focus: PathTest, record: Results): MeasureRequest['narrow'] {
  return ({ name, definition }, files) => {
    if (!record.tests.has(name)) return undefined;
    // A tool must see at least one file to tell whether its rules look at others.
    return definition.adapter.cost && !files.some(focus) ? (path) => path === files[0] : focus;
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
  // A custom test was promised one call, with the named files only.
  const isBuiltIn = definition?.kind === 'issues' && definition.adapter.cost !== undefined;
  return isBuiltIn && added.length + accepted.length + fixed.length > 0;
}
