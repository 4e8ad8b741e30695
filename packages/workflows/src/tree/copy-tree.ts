import * as fs from 'node:fs';
import { basename, dirname } from 'node:path';
import {
  absolutePath,
  ancestors,
  errorCode,
  inRealFolder,
  isFile,
  isFolder,
  isInside,
  readSource,
  realPath,
  tryGit,
  tryStat,
} from '@betterest/kit';
import { groupBy } from '@betterest/results';

export const MIRROR_PREFIX = 'betterest-mirror-';
const LARGEST_IGNORED_COPY = 4 * 2 ** 20;
const SMALL_FOLDER = { entries: 2000, bytes: 64 * 2 ** 20 };
/** Where a package manager keeps the packages themselves. */
export const PACKAGE_STORE = /^\.(pnpm|store|bun|deno|yarn)$/;
const MAY_BE_CONFIG = /^\.\w+(rc|ignore|config)$|\.(jsonc?|[cm]?[jt]s|ya?ml|toml)$/;

export interface TreePlan {
  /** The project's own files. A folder without any is ignored or generated, and is only linked. */
  files: readonly string[];
  /** Paths to leave out. */
  hidden?: readonly string[];
}

/** The ignored and installed things that a copy only links to. */
export interface Links {
  /** It grows when a folder that is copied holds packages. */
  paths: string[];
  /** Puts a copy of one where nothing stands. */
  copy(path: string): void;
}

type PathOf = (real: string) => string;
type Content = 'sources' | 'packages' | 'set-up' | 'output';

/** Copies a folder so that tools behave in the copy as they do in the original. */
export function copyTree(top: string, pathOf: PathOf, plan: TreePlan): Links {
  const linked: string[] = [];
  const files = new Set(plan.files.map(folded));
  const hidden = groupBy(plan.hidden ?? [], folded);
  const folders = new Set([...new Set([...files, ...hidden.keys()].map(dirname))].flatMap(ancestors));
  const isHidden = (path: string): boolean =>
    hidden.get(folded(path))?.some((other) => isSameEntry(path, other)) ?? false;

  const copyFolder = (folder: string, holds: Content): void => {
    const holdsPackages = holds === 'packages';
    fs.mkdirSync(pathOf(folder), { recursive: true });
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const path = absolutePath(folder, entry.name);
      if (isHidden(path) || (holdsPackages && entry.name === '.cache')) continue;
      // Entered because workspace links stand among the packages.
      const isPackages = holdsPackages ? /^(@|\.bin$)/.test(entry.name) : entry.name === 'node_modules';
      if (entry.name === '.git') copyRepository(folder, pathOf(path));
      else if (isPackages && isFolder(path)) copyFolder(path, 'packages');
      else copyEntry(path, entry, holds);
    }
  };
  /** Null for a folder that is only linked, or, as a large cache among the output, left out. */
  const contentOf = (folder: string, around: Content): Content | null => {
    if (folders.has(folded(folder))) return 'sources';
    const name = basename(folder);
    if (around === 'output') return name !== 'cache' || isSmallFolder(folder) ? around : null;
    if (around !== 'packages' && isGeneratedSetUp(folder)) return 'set-up';
    // Even a checker leaves files in these, as vue-tsc does in node_modules/.vue-global-types.
    const isWritten =
      around === 'packages' ? name.startsWith('.') && !PACKAGE_STORE.test(name) : around === 'set-up';
    return isWritten && isSmallFolder(folder) ? 'output' : null;
  };
  const copyEntry = (path: string, entry: fs.Dirent, around: Content): void => {
    const content = entry.isDirectory() && contentOf(path, around);
    if (entry.isSymbolicLink()) {
      const target = inRealFolder(absolutePath(realPath(dirname(path)), fs.readlinkSync(path)));
      const isOwn = target === top || isInside(top, target);
      linkOrCopy(path, isOwn ? pathOf(target) : target, pathOf(path));
    } else if (content) copyFolder(path, content);
    else if (entry.isFile() && (around === 'output' || files.has(folded(path)) || isSmall(path)))
      copyFile(path, pathOf(path));
    else if (around !== 'output') {
      linkOrCopy(path, path, pathOf(path));
      if (content === null || entry.isFile()) linked.push(path);
    }
  };
  copyFolder(top, 'sources');
  linkSurroundings(top, pathOf);
  return {
    paths: linked,
    copy: (path) => (isFolder(path) ? copyFolder(path, 'output') : copyFile(path, pathOf(path))),
  };
}

/** Such as `.svelte-kit` and `.nuxt`, which a framework writes anew from the sources before a check. */
function isGeneratedSetUp(folder: string): boolean {
  return basename(folder).startsWith('.') && isFile(`${folder}/tsconfig.json`);
}

/** On macOS and Windows, git's name for a file and the disk's can differ in case and in Unicode form. */
function folded(path: string): string {
  return path.normalize('NFC').toLowerCase();
}

/** Whether the disk takes two spellings for one name. */
function isSameEntry(path: string, other: string): boolean {
  const idOf = (name: string): bigint | undefined =>
    fs.lstatSync(name, { bigint: true, throwIfNoEntry: false })?.ino;
  return path === other || idOf(path) === idOf(other);
}

function isSmall(path: string): boolean {
  return (tryStat(path)?.size ?? 0) <= LARGEST_IGNORED_COPY;
}

/** Whether a folder is cheap to copy. The walk ends at the limit, since an ignored folder can be huge. */
export function isSmallFolder(folder: string): boolean {
  let { entries, bytes } = SMALL_FOLDER;
  const fits = (path: string): boolean =>
    fs.readdirSync(path, { withFileTypes: true }).every((entry) => {
      const inner = `${path}/${entry.name}`;
      if (entry.isFile()) bytes -= tryStat(inner)?.size ?? 0;
      return --entries >= 0 && bytes >= 0 && (!entry.isDirectory() || fits(inner));
    });
  try {
    return fits(folder);
  } catch {
    // What cannot be listed can still be linked.
    return false;
  }
}

/** Lets `../shared`, and packages that are installed above the project, be found from the copy. */
function linkSurroundings(top: string, pathOf: PathOf): void {
  for (const inner of ancestors(top).slice(0, -1)) {
    for (const entry of entriesIfAllowed(dirname(inner))) {
      const path = absolutePath(dirname(inner), entry.name);
      if (path === inner || entry.name === '.git' || entry.name.startsWith(MIRROR_PREFIX)) continue;
      const isLinked = link(path, pathOf(path), !entry.isFile());
      if (!isLinked && MAY_BE_CONFIG.test(entry.name) && isSmall(path)) copyFile(path, pathOf(path));
    }
  }
}

/** Git takes the copy for a linked work tree: it shares history and settings, and has an index of its own. */
function copyRepository(folder: string, copy: string): void {
  fs.mkdirSync(copy);
  const [own, common] =
    tryGit(folder, ['rev-parse', '--absolute-git-dir', '--git-common-dir'])?.split('\n') ?? [];
  if (!own || !common) return;
  fs.writeFileSync(`${copy}/commondir`, absolutePath(folder, common));
  for (const name of fs.readdirSync(own))
    if (/^(HEAD|index|sharedindex\.\w+)$/.test(name)) fs.copyFileSync(`${own}/${name}`, `${copy}/${name}`);
}

function copyFile(path: string, copy: string): void {
  try {
    fs.copyFileSync(path, copy, fs.constants.COPYFILE_FICLONE);
    // A build tool goes by dates to tell whether its output is up to date.
    const { atimeMs, mtimeMs } = fs.statSync(path);
    fs.utimesSync(copy, atimeMs / 1000, mtimeMs / 1000);
  } catch (error) {
    // It has just gone, or is not ours to read: only a test that needs it should fail.
    if (!['ENOENT', 'EACCES', 'EPERM'].includes(errorCode(error) ?? '')) throw error;
    link(path, copy, false);
  }
}

/** A file that was left out would count as fixed. */
function linkOrCopy(path: string, target: string, copy: string): void {
  if (!link(target, copy, isFolder(path)) && isFile(path)) copyFile(path, copy);
}

/** False where Windows refuses: it lets anyone link to a folder, but only some users to a file. */
function link(target: string, path: string, toFolder: boolean): boolean {
  try {
    fs.symlinkSync(target, path, toFolder ? 'junction' : 'file');
    return true;
  } catch (error) {
    if (toFolder || errorCode(error) !== 'EPERM') throw error;
    return false;
  }
}

function entriesIfAllowed(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Null where there is no text: no file, a binary one or a huge one. */
export function textAt(path: string): string | null {
  try {
    return isFile(path) ? (readSource(path)?.text ?? null) : null;
  } catch {
    // A test that needs the file has said what is wrong with it.
    return null;
  }
}
