import {
  DiskView,
  findPackages,
  foldersUpToTop,
  isInside,
  ownerAmong,
  relativePath,
  selector,
  type SourceFile,
} from '@betterest/kit';
import { detectPackageManager, type PackageManager } from '@betterest/project';
import { groupBy, isObject } from '@betterest/results';
import { objectIn, readObject, type Json } from '../plan/json-files.js';
import { readIfPresent } from '../plan/text-files.js';
import { readPipelines, type CiStep } from './pipelines.js';
import type { Ratchet } from './ratchet.js';
import { commandsOf, type ScriptCommand } from './scripts.js';

/** What `init` finds out by looking. Paths are absolute. */
export interface Project {
  ratchet: Ratchet;
  files: string[];
  manifest: { source: SourceFile; json: Json } | null;
  packageManager: PackageManager;
  rootPackage: Package;
  /** The workspace's other packages. */
  workspaces: Package[];
  /** Folders of build output that git does not ignore. */
  generated: string[];
  /** The folders and globs that the person wants in no test. */
  excluded: string[];
  /** The jobs of the project's own CI, each as its steps. */
  ciJobs: CiStep[][];
}

export interface Package {
  folder: string;
  json: Json | undefined;
  commands: ScriptCommand[];
  /** Those that no package below it owns. */
  files: string[];
}

export async function detectProject(ratchet: Ratchet, excluded: string[] = []): Promise<Project> {
  const { root } = ratchet;
  const isKept = selector(root, [], excluded);
  const files = (await new DiskView().list(root)).filter(isKept).sort();
  const source = readIfPresent(`${root}/package.json`);
  const manifest = source && { source, json: readObject(source) };
  const folders = (await findPackages(root)).folders.filter((folder) => isInside(root, folder));
  const ownerOf = ownerAmong(folders);
  const owned = groupBy(files, (path) => ownerOf(path) ?? root);
  const packageIn = (folder: string): Package => {
    const json = manifestIn(folder);
    return { folder, json, commands: commandsOf(json), files: owned.get(folder) ?? [] };
  };
  return {
    ratchet,
    files,
    manifest,
    packageManager: detectPackageManager(foldersUpToTop(ratchet.root)),
    rootPackage: packageIn(root),
    workspaces: folders.map(packageIn),
    generated: [root, ...folders].flatMap((folder) => generatedIn(folder, files)),
    excluded,
    ciJobs: await readPipelines(ratchet.top ?? root),
  };
}

/** The files that people write: none that is hidden, and no build output. */
export function handWritten({ ratchet, files, generated }: Project): string[] {
  return files.filter(
    (path) =>
      !/(^|\/)\./.test(relativePath(ratchet.root, path)) &&
      !generated.some((folder) => isInside(folder, path)),
  );
}

export function manifestIn(folder: string): Json | undefined {
  return objectIn(`${folder}/package.json`);
}

export function dependencyOn(name: string, manifest: Json | undefined): string | undefined {
  const lists = [manifest?.devDependencies, manifest?.dependencies].filter(isObject);
  return lists.map((list) => list[name]).find((range) => typeof range === 'string');
}

/** `build` and `out` often hold scripts, so they count only when the package's entry points are there. */
function generatedIn(folder: string, files: string[]): string[] {
  const { main, module, exports } = manifestIn(folder) ?? {};
  const entries = JSON.stringify([main, module, exports]);
  const published = ['build', 'out'].filter(
    (name) => entries.includes(`"${name}/`) || entries.includes(`"./${name}/`),
  );
  return ['dist', 'coverage', ...published]
    .map((name) => `${folder}/${name}`)
    .filter((output) => files.some((path) => isInside(output, path)));
}
