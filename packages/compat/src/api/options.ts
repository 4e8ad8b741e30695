import { dirname } from 'node:path';
import { resolveSettings, type RunRequest, type Settings } from '@betterest/core';
import { describeValue, findRepositoryRoot, RatchetError } from '@betterest/kit';
import type { BettererConfig, OneOrMany } from '../types/context.js';
import type { BettererOptions } from '../types/options.js';

export function settingsOf(options: BettererOptions): Settings {
  const { cwd = process.cwd(), cache = !options.ci, cachePath, workers, resultsPath, basePath } = options;
  if (typeof workers === 'number' && !(Number.isInteger(workers) && workers >= 0))
    throw invalidOption('workers', workers, 'a whole number or a boolean');
  return resolveSettings({
    cwd,
    configPaths: listOf('configPaths', options.configPaths),
    resultsPath,
    basePath,
    cache: cachePath ?? cache,
    workers: workers === true || workers === undefined ? null : Number(workers),
  });
}

export function configOf(options: BettererOptions, settings: Settings): BettererConfig {
  const { cwd, configPaths, resultsPath, cache, workers } = settings;
  const ci = Boolean(options.ci);
  const precommit = !ci && Boolean(options.precommit);
  const strict = ci || precommit || Boolean(options.strict);
  return {
    cwd,
    configPaths,
    resultsPath,
    workers,
    cache: cache !== false,
    cachePath: typeof cache === 'string' ? cache : null,
    versionControlPath: findRepositoryRoot(dirname(resultsPath)),
    ci,
    precommit,
    strict,
    strictDeadlines: Boolean(options.strictDeadlines),
    update: !strict && Boolean(options.update),
    watch: Boolean(options.watch),
    ...selectionOf(options),
  };
}

export function selectionOf(
  options: BettererOptions,
): Pick<BettererConfig, 'excludes' | 'filters' | 'ignores' | 'includes'> {
  return {
    excludes: listOf('excludes', options.excludes).map((it) =>
      typeof it === 'string' ? new RegExp(it, 'i') : it,
    ),
    filters: listOf('filters', options.filters),
    ignores: listOf('ignores', options.ignores),
    includes: listOf('includes', options.includes),
  };
}

export function requestOf(config: BettererConfig): RunRequest {
  const { ci, update, strictDeadlines, filters, includes, excludes } = config;
  return { mode: ci ? 'ci' : 'start', update, strictDeadlines, filters, includes, excludes };
}

export function listOf<Item extends string | RegExp>(
  name: string,
  given: OneOrMany<Item> | undefined,
): Item[] {
  const items = [given ?? []].flat() as Item[];
  const takesPatterns = name === 'filters' || name === 'excludes';
  if (items.every((item) => typeof item === 'string' || (takesPatterns && item instanceof RegExp)))
    return items;
  throw invalidOption(name, given, takesPatterns ? 'strings or RegExps' : 'strings');
}

export function invalidOption(name: string, given: unknown, wanted: string): RatchetError {
  return new RatchetError('USAGE', `The option "${name}" is ${describeValue(given)}.`, {
    hint: `Give it ${wanted}.`,
  });
}
