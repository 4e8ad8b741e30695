import { digest, type Context } from '@betterest/core';
import type { Project } from '../compiler.js';
import { Disk } from '../disk.js';
import { affectedFiles, fileState, hasSameAnswers } from '../incremental/snapshot.js';
import { mayMissGlobalType } from './global-types.js';
import { digestOfImports } from './import-lines.js';
import { rootsOf, type LastRun } from './last-run.js';

/** The changes to a program's files since `tsc` last ran, where going on from that run saves time. */
export interface Edit {
  last: LastRun;
  edited: string[];
  /** Those, and all that import them. */
  affected: Set<string>;
  /** It affects few files, and the program is still made of the same ones. */
  isSmall: boolean;
  /** What was asked to find all this. Not the project's own, since some of the files may have left the program. */
  disk: Disk;
}

const FEW_FILES = 20;

export function editSince(last: LastRun, project: Project, context: Pick<Context, 'read'>): Edit | null {
  const { snapshot } = last;
  const disk = new Disk(context);
  const textOf = (path: string): string => disk.read(path) ?? '';
  const edited = snapshot.files.filter(
    ({ path, signature, hash }) => signature !== disk.signature(path) && hash !== digest(textOf(path)),
  );
  if (edited.some(({ path }) => mayMissGlobalType(textOf(path), snapshot.files))) return null;
  const isEdited = new Set(edited);
  const files = snapshot.files.map((file) => (isEdited.has(file) ? fileState(file, disk) : file));
  const affected = affectedFiles({ ...snapshot, answers: [] }, { files, answers: [] });
  const ownCount = snapshot.files.filter(({ importLines }) => importLines !== undefined).length;
  // tsc works out the declarations of each affected file, so with many of them a whole check is quicker.
  if (!affected || affected.size > Math.max(FEW_FILES, ownCount / 3)) return null;

  const isSmall =
    affected.size <= FEW_FILES &&
    rootsOf(project) === last.roots &&
    edited.every(({ path, importLines }) => digestOfImports(textOf(path)) === importLines) &&
    hasSameAnswers(snapshot, disk);
  return { last, edited: edited.map(({ path }) => path), affected, isSmall, disk };
}
