import { posix } from 'node:path';
import { absolutePath, ancestors } from '@betterest/core';
import type { Project } from '../compiler.js';

const LOOKED_FOR = /^(?:File|Directory) '(.+)' (?:exists|does not exist)/gm;
const FOUND_MANIFEST = /^Found 'package\.json' at '(.+)'\.\r?$/gm;
const FOLLOWED_LINK = /^Resolving real path for '(.+)', result '/gm;

/** Puts the questions that `tsc` asked of the real disk, going by its resolution trace, to the project's. */
export function noteLookups(trace: string, files: string[], { disk, options, configPath }: Project): void {
  const pathsIn = (pattern: RegExp): Set<string> =>
    new Set(Array.from(trace.matchAll(pattern), ([, path = '']) => path));
  for (const path of [...pathsIn(LOOKED_FOR), ...pathsIn(FOUND_MANIFEST)]) {
    if (path.endsWith('/package.json')) disk.read(path);
    else disk.kind(path);
  }
  for (const path of pathsIn(FOLLOWED_LINK)) disk.realPath(path);

  // The trace leaves out the search for each file's module format, and for all packages of types.
  for (const folder of new Set(files.map((path) => posix.dirname(path)))) {
    ancestors(folder).some((above) => disk.read(absolutePath(above, 'package.json')) !== undefined);
  }
  const { types, typeRoots } = options as { types?: string[]; typeRoots?: string[] };
  if (!types?.includes('*')) return;
  const usualRoots = ancestors(posix.dirname(configPath)).map((it) =>
    absolutePath(it, 'node_modules/@types'),
  );
  for (const folder of typeRoots ?? usualRoots) disk.entries(folder);
}
