import { digest, tryStat } from '@betterest/core';
import type { Project } from '../compiler.js';
import type { Disk } from '../disk.js';
import { affectedFiles, fileState, type FileState, type Snapshot } from '../incremental/snapshot.js';
import type { BuiltFile, BuildInfo } from './build-info.js';
import { mayMissGlobalType } from './global-types.js';
import { digestOfImports } from './import-lines.js';
import type { Places } from './places.js';

/** What one run of `tsc` leaves for the next. */
export interface LastRun {
  snapshot: Snapshot<CheckedFile>;
  buildInfo: BuildInfo;
  places: Places['used'];
  /** A digest of the files that the tsconfig names. */
  roots: string;
  startedAt: number;
}

export interface CheckedFile extends FileState {
  /** tsc's own hash. */
  version: string;
  /** Only for the project's own files. */
  importLines: string | undefined;
}

/** How to run `tsc` this time. */
export interface Approach {
  /** The run to go on from. */
  last: LastRun | null;
  /** Without a trace, its lookups must be those of the last run. */
  trace: boolean;
}

export const FEW_FILES = 20;
const CLOCK_SLACK_MS = 2000;

export const FROM_SCRATCH: Approach = { last: null, trace: true };

/** A guess, from the files that were touched lately. The run's outcome shows whether it was right. */
export function chooseApproach(last: LastRun | null, project: Project, disk: Disk): Approach {
  if (!last) return FROM_SCRATCH;
  const { snapshot, startedAt } = last;
  const own = snapshot.files.filter(({ importLines }) => importLines !== undefined);
  const edited = own
    .filter(({ path }) => (tryStat(path)?.ctimeMs ?? Infinity) > startedAt - CLOCK_SLACK_MS)
    .map((file) => ({ file, text: disk.read(file.path) ?? '' }))
    .filter(({ file, text }) => digest(text) !== file.hash);
  if (edited.some(({ text }) => mayMissGlobalType(text, snapshot.files))) return FROM_SCRATCH;
  const isEdited = new Set(edited.map(({ file }) => file));
  const files = snapshot.files.map((file) => (isEdited.has(file) ? { ...file, hash: '' } : file));
  const affected = affectedFiles({ ...snapshot, answers: [] }, { files, answers: [] });
  // tsc works out the declarations of each affected file, so with many of them a whole check is quicker.
  if (!affected || affected.size > Math.max(FEW_FILES, own.length / 3)) return FROM_SCRATCH;
  const importsMayDiffer = edited.some(({ file, text }) => digestOfImports(text) !== file.importLines);
  return { last, trace: importsMayDiffer || rootsOf(project) !== last.roots };
}

export function rootsOf({ fileNames }: Project): string {
  return digest(fileNames.join('\0'));
}

/** Reads only the files that tsc found changed. */
export function checkedFiles(files: BuiltFile[], last: LastRun | null, project: Project): CheckedFile[] {
  const { disk, owns } = project;
  const known = new Map(last?.snapshot.files.map((file) => [file.path, file]));
  return files.map((file) => {
    const { path, version, imports, isScript } = file;
    const before = known.get(path);
    if (before?.version === version && before.isScript === isScript && disk.kind(path) === 'file')
      return { ...before, imports };
    const importLines = owns(path) ? digestOfImports(disk.read(path) ?? '') : undefined;
    return { ...fileState(file, disk), version, importLines };
  });
}

/** tsc overlooks some changes that reach far, such as a new module augmentation or a missing global type. */
export function needsWholeCheck(
  before: LastRun['snapshot'],
  now: LastRun['snapshot'],
  { disk, owns }: Project,
): boolean {
  const versions = new Map(before.files.map(({ path, version }) => [path, version]));
  const edited = now.files.filter(({ path, version }) => version !== versions.get(path) && owns(path));
  return (
    !affectedFiles(before, now) ||
    edited.some(({ path }) => mayMissGlobalType(disk.read(path) ?? '', now.files))
  );
}

/** Whether the compiler had no reason to look for anything that it did not look for last time. */
export function hasSameLookups({ files: before }: LastRun['snapshot'], now: CheckedFile[]): boolean {
  const isAsBefore = (file: CheckedFile, old: CheckedFile | undefined): boolean =>
    file.path === old?.path &&
    (file.version === old.version ||
      (file.importLines !== undefined &&
        file.importLines === old.importLines &&
        file.imports.join() === old.imports.join()));
  return before.length === now.length && now.every((file, index) => isAsBefore(file, before[index]));
}
