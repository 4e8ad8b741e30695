import { dirname } from 'node:path';
import { absolutePath, inRealFolder, isFolder, LIMITS, realPath } from '@betterest/kit';
import type { FindSuppressions, MirrorPlace, Test, ToolInfo } from '@betterest/kit';
import { findConfigs } from './find-configs.js';

export const RESULTS_FILE = '.betterer.results';

/** The public API as configs see it. It is built from the adapters, which core must not know. */
export interface ConfigApi {
  /** The module that a config gets for this import, if it is one of ours. */
  provide(specifier: string): object | undefined;
  /** Makes a test of a plain `{ test, constraint }` object. */
  toTest(options: object): Test;
  tools: readonly ToolInfo[];
  /** The comments that silence any well-known tool. */
  suppressions: FindSuppressions;
}

/** What stays the same across the runs of one command. Plain data, so that workers can be given it. */
export interface Settings {
  cwd: string;
  configPaths: string[];
  resultsPath: string;
  /** Stands in for each config's folder as the root of its tests. */
  basePath: string | undefined;
  /** Off, on in its usual place, or on at this path. */
  cache: boolean | string;
  /** Stands in for the usual place. */
  cacheFolder?: string | undefined;
  /** How many processes measure. Null leaves it to the amount of work. */
  workers: number | null;
  timeoutSeconds: number;
  /** Set for a run in a temporary copy of the project. */
  mirror?: MirrorPlace;
}

export interface SettingsOptions {
  cwd: string;
  configPaths?: readonly string[] | undefined;
  resultsPath?: string | undefined;
  basePath?: string | undefined;
  cache?: boolean | string | undefined;
  workers?: number | null | undefined;
  timeoutSeconds?: number | undefined;
}

export function resolveSettings(options: SettingsOptions): Settings {
  const cwd = realPath(absolutePath(options.cwd));
  const { cache = false, workers = null, timeoutSeconds = LIMITS.defaultTimeoutSeconds } = options;
  return {
    cwd,
    configPaths: findConfigs(cwd, options.configPaths ?? []),
    resultsPath: resolveResultsPath(options),
    basePath: options.basePath && realPath(absolutePath(cwd, options.basePath)),
    ...(typeof cache === 'string' ? readCachePath(cwd, cache) : { cache }),
    workers,
    timeoutSeconds,
  };
}

/** The file that was named; else the one beside a config that was found by searching; else in `cwd`. */
export function resolveResultsPath({ cwd, configPaths = [], resultsPath }: SettingsOptions): string {
  const folder = realPath(absolutePath(cwd));
  if (resultsPath === undefined) {
    const found = configPaths.length === 0 ? findConfigs(folder, [], { optional: true })[0] : undefined;
    return absolutePath(found ? dirname(found) : folder, RESULTS_FILE);
  }
  return inRealFolder(absolutePath(folder, resultsPath));
}

/** `--cachePath` names a folder for the whole cache, or else a file for the findings. */
function readCachePath(cwd: string, given: string): Pick<Settings, 'cache' | 'cacheFolder'> {
  const path = absolutePath(cwd, given);
  return /[/\\]$/.test(given) || isFolder(path)
    ? { cache: path, cacheFolder: `${path}/betterest` }
    : { cache: path };
}
