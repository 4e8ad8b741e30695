import { posix } from 'node:path';
import { isFile, readSource, remember } from '@betterest/kit';

/** A package.json, with its folder. */
export interface Manifest {
  folder: string;
  name?: string;
  main?: string;
  module?: string;
  types?: string;
  typings?: string;
  exports?: unknown;
  imports?: Record<string, unknown>;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

/** Undefined also for a broken one, since the tool that reads it has the better message. */
export function readManifest(folder: string): Manifest | undefined {
  const path = `${folder}/package.json`;
  try {
    return isFile(path) ? { ...(JSON.parse(readSource(path)?.text ?? '') as object), folder } : undefined;
  } catch {
    return undefined;
  }
}

/** Gives the name of the package that a file is in. */
export function packageFinder(): (path: string) => string | undefined {
  const names = new Map<string, string | undefined>();
  const nameAbove = (path: string): string | undefined =>
    remember(names, posix.dirname(path), (folder) => {
      const name = readManifest(folder)?.name;
      return typeof name === 'string' ? name : folder === path ? undefined : nameAbove(folder);
    });
  return nameAbove;
}

/** The package in a specifier: `@acme/ui` of `@acme/ui/button`. Empty for a path. */
export function packageIn(specifier: string): string {
  return /^(@[^/]+\/)?[^./][^/]*/.exec(specifier)?.[0] ?? '';
}
