import { dirname } from 'node:path';
import { CacheStore, findRepositoryRoot, isFolder } from '@betterest/kit';
import type { Settings } from './settings.js';

/** Where all that only saves time is kept. Null when the cache is off. */
export function cacheFolderOf({ cache, cacheFolder, resultsPath }: Settings): string | null {
  if (cache === false) return null;
  return cacheFolder ?? `${dirname(resultsPath)}/node_modules/.cache/betterest`;
}

export function cacheStoreOf(settings: Settings): CacheStore | null {
  const [folder, home] = [cacheFolderOf(settings), dirname(settings.resultsPath)];
  return folder === null ? null : new CacheStore(folder, findRepositoryRoot(home) ?? home);
}

/** False in a project without node_modules, where a run that fails must leave none behind. */
export function hasRoomForCache({ cacheFolder, resultsPath }: Settings): boolean {
  return cacheFolder !== undefined || isFolder(`${dirname(resultsPath)}/node_modules`);
}
