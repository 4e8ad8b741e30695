import { dirname } from 'node:path';
import type { Settings } from '@betterest/core';
import { ancestors, findRepositoryRoot, isInside, listFiles } from '@betterest/kit';
import { testRoots, type Mirror } from './mirror.js';
import { putFile } from './put-file.js';

/**
 * "These paths have this text": the working folder, the staged files or a commit. A `TreeRunner` runs the
 * tests on one, and can lay edits over it, such as a fix on trial.
 */
export interface Tree {
  /** The real folder whose paths the tree speaks of. */
  top: string;
  /** Writes the tree into an empty mirror, since tools can read only what is on a disk. */
  layOut(mirror: Mirror): Promise<void> | void;
}

/** The repository as it is; without one, the folder that holds the record and all the tests. */
export async function workingTree(settings: Settings): Promise<Tree & { files: string[] }> {
  const home = dirname(settings.resultsPath);
  const roots = [...new Set([home, ...testRoots(settings)])];
  const holdsAll = (folder: string): boolean =>
    roots.every((root) => root === folder || isInside(folder, root));
  const common = ancestors(home).find(holdsAll) ?? home;
  const top = findRepositoryRoot(common) ?? common;
  // A root is listed by itself too, as the repository around it may ignore it.
  const listings = await Promise.all([...new Set([top, ...testRoots(settings)])].map(listFiles));
  const files = listings.flatMap((listing) => listing.files);
  return { top, files, layOut: (mirror) => mirror.fill({ files }) };
}

/** What some paths hold in place of what the working folder has. Null where there is no file. */
export type Overlay = ReadonlyMap<string, Buffer | null>;

/** The working folder with other text at some paths: a commit, or a mix of one with the work on top of it. */
export function changedTree({ top, files }: { top: string; files: string[] }, overlay: Overlay): Tree {
  return {
    top,
    layOut(mirror) {
      mirror.fill({ files, hidden: [...overlay.keys()] });
      for (const [path, bytes] of overlay) if (bytes) putFile(mirror, path, bytes);
    },
  };
}
