import { digest } from '@betterest/core';
import type { Project } from '../compiler.js';
import { affectedFiles, askAgain, fileState, takeSnapshot } from '../incremental/snapshot.js';
import { mayMissGlobalType } from './global-types.js';
import { digestOfImports } from './import-lines.js';
import { FEW_FILES, rootsOf, type LastRun } from './last-run.js';

/** Changes to the text of a few modules, which import what they did before. */
export interface SmallEdit {
  /** Of every file in the program. */
  hashes: Map<string, string>;
  edited: string[];
  /** Those, and all that import them. */
  affected: Set<string>;
}

/** What has changed since this run. Null when that is more than a small edit. */
export function smallEdit({ snapshot, roots }: LastRun, project: Project): SmallEdit | null {
  const { disk, options } = project;
  // A new folder of types would join the program without any question having another answer.
  if (rootsOf(project) !== roots || (options.types as string[] | undefined)?.includes('*')) return null;
  const textOf = (path: string): string => disk.read(path) ?? '';
  const edited = new Set(snapshot.files.filter(({ path, hash }) => digest(textOf(path)) !== hash));
  if ([...edited].some(({ path, importLines }) => digestOfImports(textOf(path)) !== importLines)) return null;
  if ([...edited].some(({ path }) => mayMissGlobalType(textOf(path), snapshot.files))) return null;

  askAgain(snapshot, disk);
  const files = snapshot.files.map((file) => (edited.has(file) ? fileState(file, disk) : file));
  const affected = affectedFiles(snapshot, takeSnapshot(files, disk));
  if (!affected || affected.size > FEW_FILES) return null;
  const hashes = new Map(files.map(({ path, hash }) => [path, hash]));
  return { hashes, edited: [...edited].map(({ path }) => path), affected };
}
