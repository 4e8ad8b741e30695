import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';

export function forwardSlashes(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

/** Like `path.resolve`, with forward slashes. */
export function absolutePath(...segments: string[]): string {
  return forwardSlashes(resolve(...segments));
}

/** Like `path.relative`, with forward slashes. */
export function relativePath(folder: string, path: string): string {
  return isInside(folder, path) ? path.slice(folder.length + 1) : forwardSlashes(relative(folder, path));
}

/** The form in which the record names a file: the same on every file system. */
export function recordPath(folder: string, path: string): string {
  return relativePath(folder, path).normalize('NFC');
}

export function isInside(folder: string, path: string): boolean {
  return path.startsWith(folder) && path[folder.length] === '/';
}

/** A folder and all those above it, nearest first. */
export function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** The top of the git checkout that holds this folder. Needs no git program. */
export function findRepositoryRoot(folder: string): string | null {
  return ancestors(folder).find((candidate) => existsSync(`${candidate}/.git`)) ?? null;
}
