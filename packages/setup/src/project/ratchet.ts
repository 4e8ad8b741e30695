import { basename, dirname } from 'node:path';
import { findConfigs, RESULTS_FILE } from '@betterest/core';
import {
  absolutePath,
  findRepositoryRoot,
  inRealFolder,
  isFile,
  RatchetError,
  realPath,
  relativePath,
} from '@betterest/kit';

/** Where a project's config and record are, or will be. */
export interface Ratchet {
  /** The project's folder, in which its commands run. */
  root: string;
  /** The top of the git checkout. */
  top: string | null;
  configPath: string;
  hasConfig: boolean;
  resultsPath: string;
}

export interface RatchetPaths {
  cwd: string;
  config?: string | undefined;
  results?: string | undefined;
}

const SCRIPT_ENDING = /\.[cm]?[jt]s$/;
const SAMPLES = /(^|\/)(\.[^/]+|(__)?(fixtures?|templates?|examples?|tests?)(__)?)\//;

/** With `perPackage`, a package does not take the config of a folder above it for its own. */
export function locateRatchet(paths: RatchetPaths, { perPackage = false } = {}): Ratchet {
  const cwd = realPath(absolutePath(paths.cwd));
  const named = paths.config;
  const nearest = existingConfig(cwd, named);
  const isForeign = perPackage && !named && isFile(`${cwd}/package.json`) && dirname(nearest ?? '') !== cwd;
  const found = isForeign ? undefined : nearest;
  const root = found && !named ? dirname(found) : cwd;
  const wanted = inRealFolder(absolutePath(cwd, named ?? '.betterer'));
  const configPath = found ?? (SCRIPT_ENDING.test(wanted) ? wanted : `${wanted}.ts`);
  const resultsPath = inRealFolder(absolutePath(cwd, paths.results ?? `${root}/${RESULTS_FILE}`));
  if (resultsPath === configPath) {
    throw new RatchetError('USAGE', `${configPath} cannot be both the config and the results file.`, {
      hint: 'Give --results a file of its own.',
    });
  }
  return { root, top: findRepositoryRoot(root), configPath, hasConfig: found !== undefined, resultsPath };
}

/** The `-c` and `-r` that a command needs when it runs in `folder`. */
export function pathFlags({ configPath, resultsPath }: Ratchet, folder: string): string[] {
  const flag = (name: string, path: string): string[] => [
    name,
    relativePath(folder, path).replace(/^-/, './-'),
  ];
  const isFound =
    dirname(configPath) === folder && basename(configPath).replace(SCRIPT_ENDING, '') === '.betterer';
  return [
    ...(isFound ? [] : flag('-c', configPath)),
    ...(resultsPath === absolutePath(folder, RESULTS_FILE) ? [] : flag('-r', resultsPath)),
  ];
}

/** Whether a config file only serves an example or a test's fixture. */
export function isSample({ root }: Ratchet, path: string): boolean {
  return SAMPLES.test(relativePath(root, path));
}

function existingConfig(cwd: string, named: string | undefined): string | undefined {
  try {
    return findConfigs(cwd, named === undefined ? [] : [named])[0];
  } catch (error) {
    if (error instanceof RatchetError && error.code === 'CONFIG_MISSING') return undefined;
    throw error;
  }
}
