import { accessSync, constants, existsSync, realpathSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';

const UNCLEAN = /\/\.{0,2}(\/|$)/;

/** On Windows also with a capital drive letter, since editors and shells give either and paths are compared as text. */
export function forwardSlashes(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/').replace(/^[a-z]:\//, (drive) => drive.toUpperCase());
}

/** Like `path.resolve`, with forward slashes. */
export function absolutePath(...segments: string[]): string {
  const [folder = '', name] = segments;
  // Most calls have clean paths, and come tens of thousands of times a run.
  const joined = name === undefined ? folder : name.startsWith('/') ? name : `${folder}/${name}`;
  const isClean = sep === '/' && segments.length <= 2 && folder.startsWith('/') && !UNCLEAN.test(joined);
  return isClean ? joined : forwardSlashes(resolve(...segments));
}

/** Like `path.relative`, with forward slashes. */
export function relativePath(folder: string, path: string): string {
  return isInside(folder, path) ? path.slice(nameStart(folder)) : forwardSlashes(relative(folder, path));
}

/** With symbolic links resolved, as tools report paths. A path that does not exist stays as it is. */
export function realPath(path: string): string {
  return existsSync(path) ? forwardSlashes(realpathSync.native(path)) : path;
}

export function inRealFolder(path: string): string {
  return absolutePath(realPath(dirname(path)), basename(path));
}

/** The form in which the record names a file: the same on every file system. */
export function recordPath(folder: string, path: string): string {
  return relativePath(folder, path).normalize('NFC');
}

export function isInside(folder: string, path: string): boolean {
  const start = nameStart(folder);
  return path.length > start && path[start - 1] === '/' && path.startsWith(folder);
}

/** Where the names in a folder begin. The top of a drive, which a project may be, already ends in a slash. */
function nameStart(folder: string): number {
  return folder.length + (folder.endsWith('/') ? 0 : 1);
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

/** A folder and those above it in the same checkout, nearest first. Outside a checkout they end at `otherTop`. */
export function foldersUpToTop(folder: string, otherTop = folder): string[] {
  const above = ancestors(folder);
  return above.slice(0, above.indexOf(findRepositoryRoot(folder) ?? otherTop) + 1);
}

export function isFile(path: string): boolean {
  return tryStat(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return tryStat(path)?.isDirectory() ?? false;
}

export function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Follows links. Undefined for what is missing, broken or looping. */
export function tryStat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** JavaScript, TypeScript, or a component that holds them. */
export function isScript(path: string): boolean {
  return /\.([cm]?[jt]sx?|vue|svelte|astro)$/i.test(path);
}
