import { digest } from '@betterest/core';
import type { Disk } from '../disk.js';

/** All that a program's diagnostics depend on, in a form that can be compared. */
export interface Snapshot {
  /** In the program's order. */
  files: FileState[];
  /** Each question that module resolution or the config put to the disk, and the answer. */
  answers: [string, string][];
}

export interface FileState {
  path: string;
  hash: string;
  /** Whether files that do not import it can see it. */
  global: boolean;
  /** Indexes into `Snapshot.files`. */
  imports: number[];
}

export interface ProgramFile {
  path: string;
  /** Not a module, as far as the compiler is concerned. */
  isScript: boolean;
  imports: number[];
}

/** A match in a comment or a string only costs time. */
const REACHES_OUT = /\bdeclare\s*(?:global\b|module\b|\/\*)|\bexport\s+as\s/;

export function takeSnapshot(programFiles: ProgramFile[], disk: Disk): Snapshot {
  const files = programFiles.map(({ path, isScript, imports }) => {
    const text = disk.read(path) ?? '';
    return { path, hash: digest(text), global: isScript || REACHES_OUT.test(text), imports };
  });
  const sources = new Set(files.map(({ path }) => path));
  const settings = [...disk.texts].filter(([path]) => !sources.has(path) || path.endsWith('/package.json'));
  const answers: Snapshot['answers'] = [
    ...disk.kinds,
    ...[...disk.realPaths].map(([path, real]): [string, string] => [`link ${path}`, real]),
    ...settings.map(([path, text]): [string, string] => [`text ${path}`, digest(text)]),
  ];
  return { files, answers };
}

/**
 * The files whose diagnostics may differ between two snapshots: those that changed, and all that import them
 * through any chain. Null for all. Unlike `tsc --incremental`, it does not stop at a file whose declarations
 * stay the same, since those leave out things that importers can see, such as the types of private members.
 */
export function affectedFiles(before: Snapshot, after: Snapshot): Set<string> | null {
  const answers = new Map(before.answers);
  if (after.answers.some(([question, answer]) => (answers.get(question) ?? answer) !== answer)) return null;
  // Their order decides that of merged overloads.
  if (listGlobals(before) !== listGlobals(after)) return null;

  const oldHashes = new Map(before.files.map((file) => [file.path, file.hash]));
  const affected = new Set(
    after.files.filter((it) => it.hash !== oldHashes.get(it.path)).map((it) => it.path),
  );
  const remaining = new Set(after.files.map(({ path }) => path));
  for (const { path } of before.files) if (!remaining.has(path)) affected.add(path);

  // The old imports are enough: a file with new ones has changed itself.
  const importers = before.files.map((): string[] => []);
  for (const { path, imports } of before.files) imports.forEach((index) => importers[index]?.push(path));
  const importersByPath = new Map(before.files.map(({ path }, index) => [path, importers[index]]));
  for (const path of affected) importersByPath.get(path)?.forEach((importer) => affected.add(importer));
  return after.files.some(({ path, global }) => global && affected.has(path)) ? null : affected;
}

function listGlobals({ files }: Snapshot): string {
  return files.flatMap(({ path, global }) => (global ? path : [])).join('\n');
}
