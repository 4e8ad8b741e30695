import { basename, dirname } from 'node:path';
import type { LoadedTest, Measured, Runner } from '@betterest/core';
import { traitsOf, type ToolInfo } from '@betterest/kit';
import { followConfigs } from '@betterest/project';
import type { BranchChanges } from '../base/branch-changes.js';
import type { Overlay } from '../tree/tree.js';
import { withBranchSetup } from './keep-setup.js';

/** These names are configs in any folder. `.env` is set-up: a framework can make types from it. */
const CONFIG_ANYWHERE =
  /\/\.(?!env\b)[^/]+$|\/\.config\/|\/package\.json$|lint[^/]*\.config\.\w+$|\.(toml|ini|cfg)$/;
/** These are at the top of a package. Further down, `app.config.ts` is code. */
const CONFIG_OF_PACKAGE =
  /[.-](config|conf|preset)\.[\w.]+$|^(knip|angular|deno)\.|(config|rc)\.(jsonc?|ya?ml)$/;
const CONFIG_ENDING = /(\.[cm]?[jt]sx?|\/index\.[jt]s)$/;

/** The changed files that decide what the tests see. */
export interface Yardstick {
  /** Laid over the branch, this gives its code the base's yardstick. */
  atBase: Overlay;
  /** The base's config files, which may have other endings. */
  baseConfigPaths: string[];
  /** The changed files among our own config and its helpers. */
  ofConfig: string[];
  /** The changed configs of a test's tool; for a test that the branch lacks, of any tool. */
  ofTool(test: string): string[];
}

export function findYardstick(
  changes: BranchChanges,
  { config, settings, api }: Runner,
  measured: ReadonlyMap<string, Measured>,
): Yardstick {
  const isChanged = (path: string): boolean => changes.atBase.has(path);
  const baseConfigPaths = settings.configPaths.flatMap((path) => configAtBase(path, changes) ?? []);
  const own = withHelpers([...config.sources.keys(), ...baseConfigPaths], changes);
  const roots = config.tests.map(({ root }) => root);
  const likely = withHelpers([...likelyConfigs(changes, roots, api.tools), ...own], changes);
  const readBy = (test: LoadedTest): Set<string> => {
    const result = measured.get(test.name);
    // A config that is unchanged leads to the same helpers as it did at the base.
    const named = withHelpers(configsOf(result)?.filter(isChanged) ?? [], changes);
    return tellsAll(test, result) ? named : new Set([...named, ...likely]);
  };
  const ofTests = new Map(config.tests.map((test) => [test.name, readBy(test)]));

  // A test that the branch has changed or removed may read what no test reads now.
  const parts = [[...own].some(isChanged) ? likely : own, ...ofTests.values()];
  const words = new Set([...own].flatMap((path) => changes.textBefore(path)?.match(/[\w:.-]+/g) ?? []));
  const wentWithItsFolder = folderMoves(changes, likely);
  const atBase = new Map<string, Buffer | null>();
  for (const path of changes.atBase.keys()) {
    if (!parts.some((part) => part.has(path)) || (!own.has(path) && wentWithItsFolder(path))) continue;
    const bytes = withBranchSetup(path, changes, (script) => words.has(script));
    if (bytes !== undefined) atBase.set(path, bytes);
  }
  // What a change to these does is seen in the tests that they give.
  const entries = [...settings.configPaths, ...baseConfigPaths];
  return {
    atBase,
    baseConfigPaths,
    ofConfig: [...own].filter((path) => atBase.has(path)),
    ofTool: (test) =>
      [...atBase.keys()].filter((path) => (ofTests.get(test) ?? likely).has(path) && !entries.includes(path)),
  };
}

/** Whether the configs that a run names are all that the test has. A user's function or a lint rule may read more. */
export function tellsAll({ definition }: LoadedTest, measured: Measured | undefined): boolean {
  if (definition?.kind !== 'issues' || measured?.kind !== 'issues') return false;
  const { adapter } = definition;
  return (
    configsOf(measured) !== undefined &&
    traitsOf(adapter).namesAllConfigs &&
    (adapter.scope === 'project' || !measured.crossFile)
  );
}

export function configsOf(measured: Measured | undefined): string[] | undefined {
  return measured?.kind === 'issues' ? measured.configs : undefined;
}

function configAtBase(path: string, changes: BranchChanges): string | undefined {
  if (changes.atBase.get(path) !== null) return path;
  const stem = path.replace(CONFIG_ENDING, '');
  return [...changes.atBase.keys(), ...changes.files].find(
    (other) => other.replace(CONFIG_ENDING, '') === stem && changes.had(other),
  );
}

/** Tells the configs of a package that was deleted or moved. A helper that is still named must come back. */
function folderMoves(changes: BranchChanges, configs: ReadonlySet<string>): (path: string) => boolean {
  const gone = [...configs].filter((path) => !changes.has(path) && !changes.keepsFolderOf(path));
  if (gone.length === 0) return () => false;
  const helpers = withHelpers(
    [...configs].filter((path) => !gone.includes(path)),
    changes,
  );
  const isMoveOf = (old: string, path: string): boolean =>
    basename(old) === basename(path) && changes.textBefore(old) === changes.textNow(path);
  return (path) =>
    changes.had(path) ? gone.includes(path) && !helpers.has(path) : gone.some((old) => isMoveOf(old, path));
}

/** The files that configure tools, by their names: all there is to go by when a tool does not say what it reads. */
function likelyConfigs(changes: BranchChanges, roots: string[], tools: readonly ToolInfo[]): string[] {
  const isPackage = (folder: string): boolean =>
    roots.includes(folder) || changes.has(`${folder}/package.json`) || changes.had(`${folder}/package.json`);
  return [...new Set([...changes.files, ...changes.atBase.keys()])].filter(
    (path) =>
      CONFIG_ANYWHERE.test(path.slice(changes.top.length)) ||
      tools.some(
        ({ configs, steeredBy }) => configs.test(basename(path)) || steeredBy?.test(basename(path)),
      ) ||
      (CONFIG_OF_PACKAGE.test(basename(path)) && isPackage(dirname(path))),
  );
}

/**
 * These files, and all that they import, extend or start, on the branch or at the base. A run can tell only what
 * the branch's configs lead to.
 */
function withHelpers(configs: Iterable<string>, changes: BranchChanges): Set<string> {
  return followConfigs(configs, {
    files: [...new Set([...changes.files, ...changes.atBase.keys()])],
    exists: (path) => changes.has(path) || changes.had(path),
    textsOf: (path) => [changes.textBefore(path), changes.textNow(path)],
    onlyReadsOnLoad: true,
  });
}
