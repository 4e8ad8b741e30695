import { ancestors, isInside, tryFindTool, type Task } from '@betterest/kit';
import { readManifest } from '@betterest/project';
import {
  candidates,
  CONFIG_NAMES,
  ESLINTRC_NAMES,
  findConfigFrom,
  FLAT_NAMES,
  holdsAny,
} from './config-files.js';

type Place = Pick<Task, 'root' | 'package'>;

const RUNS_ESLINT = /\beslint(?![\w.-])|\b(next|ng|vue-cli-service) lint\b/;
const OWN_SETUP = [...FLAT_NAMES, '.eslintignore'];

/**
 * The folder from which the project lints a task's files. A package that has nothing of its own is linted by the
 * root's script, so the root's ignore file applies, and the paths in the root's config start there.
 */
export function homeOf(place: Place): string {
  const top = place.package?.workspaceRoot ?? place.root;
  const hasOwnSetup = (folder: string): boolean =>
    holdsAny(folder, OWN_SETUP) ||
    runsESLint(folder) ||
    tryFindTool('eslint', folder)?.folder !== tryFindTool('eslint', top)?.folder ||
    (holdsAny(folder, ESLINTRC_NAMES) && !findConfigFrom(top, CONFIG_NAMES));
  return foldersBelowTop(place).find(hasOwnSetup) ?? top;
}

/** The files that decide on the home. */
export function homeInputs(place: Place): string[] {
  const names = [...OWN_SETUP, ...ESLINTRC_NAMES, 'package.json', 'node_modules/eslint/package.json'];
  return candidates(foldersBelowTop(place), names);
}

function foldersBelowTop({ root, package: owner }: Place): string[] {
  return owner ? ancestors(root).filter((folder) => isInside(owner.workspaceRoot, folder)) : [];
}

function runsESLint(folder: string): boolean {
  return Object.values(readManifest(folder)?.scripts ?? {}).some((script) => RUNS_ESLINT.test(script));
}
