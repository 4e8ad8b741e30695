import { MirrorPaths, plainContext, type Context } from '@betterest/kit';
import { cacheFolderOf } from '../settings/cache-folder.js';
import type { JudgeContext } from './policy.js';

const kept = new Map<string, unknown>();

/** For what the judge asks of an adapter or of the project itself. */
export function toolContext({ settings, disk, policy }: JudgeContext): Context {
  return {
    ...plainContext(disk, kept),
    mirror: settings.mirror && new MirrorPaths(settings.mirror),
    cacheFolder: cacheFolderOf(settings),
    watching: policy.mode === 'watch',
  };
}
