import { digest, readSource, signatureOf, tryStat } from '@betterest/core';
import type { Diagnostic, Project } from '../compiler.js';
import { affectedFiles, fileState, type FileState, type Snapshot } from '../incremental/snapshot.js';
import type { BuildInfo, BuiltFile } from './build-info.js';
import { mayMissGlobalType } from './global-types.js';
import { digestOfImports } from './import-lines.js';

/** What one run of `tsc` leaves for later checks. */
export interface LastRun {
  snapshot: Snapshot<CheckedFile>;
  buildInfo: BuildInfo;
  diagnostics: Diagnostic[];
  /** A digest of the tsconfig, with our changes, and of the files that it names. */
  roots: string;
}

export interface CheckedFile extends FileState {
  /** tsc's own hash. */
  version: string;
  /** Empty, like `hash` and `importLines`, when we may have read another text than tsc did. */
  signature: string;
  /** Only for the project's own files. */
  importLines: string | undefined;
}

export function rootsOf({ fileNames, disk, configPath }: Project): string {
  return digest([disk.read(configPath), ...fileNames].join('\0'));
}

/** Reads only the files that tsc found changed. */
export function checkedFiles(
  files: BuiltFile[],
  last: LastRun | null,
  { disk, owns }: Project,
  startedAt: number,
): CheckedFile[] {
  const known = new Map(last?.snapshot.files.map((file) => [file.path, file]));
  return files.map((file) => {
    const { path, version, imports, isScript } = file;
    const before = known.get(path);
    if (
      before?.hash &&
      before.version === version &&
      before.isScript === isScript &&
      disk.kind(path) === 'file'
    )
      return { ...before, imports, signature: signatureAt(startedAt, path) };
    const text = disk.read(path) ?? '';
    const state = { ...fileState(file, disk), version };
    const signature =
      disk.kind(path) === 'file' && readSource(path)?.text === text ? signatureAt(startedAt, path) : '';
    const importLines = owns(path) ? signature && digestOfImports(text) : undefined;
    return { ...state, hash: signature && state.hash, signature, importLines };
  });
}

/** Empty for a file that may have changed since then. */
function signatureAt(time: number, path: string): string {
  const stats = tryStat(path);
  // A file system's clock lags by a tick of the kernel's, or counts whole seconds.
  return stats && stats.ctimeMs + (stats.ctimeMs % 1000 === 0 ? 2000 : 10) < time ? signatureOf(stats) : '';
}

/** tsc overlooks some changes that reach far, such as a new module augmentation or a missing global type. */
export function needsWholeCheck(
  before: LastRun['snapshot'],
  now: LastRun['snapshot'],
  { disk, owns }: Project,
): boolean {
  const byVersion = (snapshot: LastRun['snapshot']): Snapshot => ({
    ...snapshot,
    files: snapshot.files.map((file) => ({ ...file, hash: file.version })),
  });
  const versions = new Map(before.files.map(({ path, version }) => [path, version]));
  const edited = now.files.filter(({ path, version }) => version !== versions.get(path) && owns(path));
  return (
    !affectedFiles(byVersion(before), byVersion(now)) ||
    edited.some(({ path }) => mayMissGlobalType(disk.read(path) ?? '', now.files))
  );
}
