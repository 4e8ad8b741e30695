import { dirname } from 'node:path';
import { isOurs, type Settings } from '@betterest/core';
import { absolutePath, decode, git, isFile, isInside, relativePath } from '@betterest/kit';
import { textAt } from '../tree/copy-tree.js';
import { workingTree, type Overlay } from '../tree/tree.js';
import { readBlobs } from './base-record.js';

const [LINK, SUBMODULE] = ['120000', '160000'];

/** How the working folder differs from a commit. Paths are absolute. */
export class BranchChanges {
  private readonly listed: ReadonlySet<string>;

  private constructor(
    readonly top: string,
    /** The working folder's files, without those that git ignores. */
    readonly files: string[],
    /** What the commit has wherever the two differ. */
    readonly atBase: Overlay,
  ) {
    this.listed = new Set(files);
  }

  static async since(commit: string, settings: Settings): Promise<BranchChanges> {
    const { top, files } = await workingTree(settings);
    const counts = (path: string): boolean =>
      !isOurs(path, settings) && !/(^|\/)node_modules\//.test(relativePath(top, path));
    const objects = [...differingObjects(top, commit)].filter(([path]) => counts(path));
    const blobs = readBlobs(
      top,
      objects.map(([, object]) => object),
    );
    const differing = objects.map(([path], index): [string, Buffer | null] => [path, blobs[index] ?? null]);
    return new BranchChanges(top, files, new Map(differing.filter(([path, old]) => !isSame(path, old))));
  }

  /** Whether the branch has this file, and git does not ignore it. */
  has(path: string): boolean {
    return this.listed.has(path);
  }

  had(path: string): boolean {
    return this.atBase.has(path) ? this.atBase.get(path) !== null : this.has(path);
  }

  /** Whether the branch has any file in the folder of this one, or below it. */
  keepsFolderOf(path: string): boolean {
    return this.files.some((file) => isInside(dirname(path), file));
  }

  hadFolderOf(path: string): boolean {
    return [...this.files, ...this.atBase.keys()].some(
      (file) => isInside(dirname(path), file) && this.had(file),
    );
  }

  textNow(path: string): string | null {
    return textAt(path);
  }

  textBefore(path: string): string | null {
    const bytes = this.atBase.get(path);
    return bytes === undefined ? textAt(path) : bytes && (decode(bytes)?.text ?? null);
  }
}

/** Git's names for what the commit has. It goes by the files' dates, so some will turn out to be the same. */
function differingObjects(top: string, commit: string): Map<string, string> {
  const fieldsOf = (...args: string[]): string[] => git(top, args).toString().split('\0').slice(0, -1);
  const objects = new Map<string, string>();
  for (const name of fieldsOf('ls-files', '-z', '--others', '--exclude-standard', '--exclude=node_modules'))
    objects.set(absolutePath(top, name), '0'.repeat(commit.length));
  const fields = fieldsOf('diff-index', '-z', '--raw', '--no-renames', '--ignore-submodules', commit, '--');
  for (let at = 0; at < fields.length; at += 2) {
    const [mode, , object = ''] = fields[at]?.slice(1).split(' ') ?? [];
    const name = fields[at + 1] ?? '';
    const isFollowed = mode === LINK && !name.includes('\n');
    if (mode !== SUBMODULE) objects.set(absolutePath(top, name), isFollowed ? `${commit}:${name}` : object);
  }
  return objects;
}

/** A checkout may have other line ends than git's copy. */
function isSame(path: string, old: Buffer | null): boolean {
  if (!old || !isFile(path)) return !old && !isFile(path);
  const [before, now] = [decode(old)?.text, textAt(path)].map((text) => text?.replaceAll('\r\n', '\n'));
  return before !== undefined && before === now;
}
