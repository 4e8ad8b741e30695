import { remember } from '../base/remember.js';
import type { Context } from '../define/adapter.js';
import { DiskView } from '../files/disk-view.js';

/** A context without a cache, progress or a later run. */
export function plainContext(disk = new DiskView(), kept = new Map<string, unknown>()): Context {
  return {
    disk,
    read: (path) => disk.read(path),
    keep: <T>(key: string, create: () => T) => remember(kept, key, create) as T,
    progress() {},
    adopt: () => () => {},
    watching: false,
    fixing: false,
    legacy: false,
    cacheFolder: null,
  };
}
