import { basename, dirname } from 'node:path';
import { absolutePath, isFile, isFolder, isInside } from '@betterest/kit';
import { reachable } from '@betterest/project';
import { groupBy, isObject } from '@betterest/results';
import type { Options } from '../../config/draft.js';
import { objectIn } from '../../plan/json-files.js';
import type { Package, Project } from '../../project/project.js';
import { isSample } from '../../project/ratchet.js';
import { TYPE_CHECKERS, versionIn } from '../../project/tools.js';
import { readPrograms } from './programs.js';
import { scriptedChecks, TSCONFIG, type ScriptedCheck } from './type-scripts.js';

/** A part of the project that one test can check. */
export interface TypeCheck {
  /** The name of its tool. */
  checker: string;
  /** What the project's scripts add to the tsconfig. */
  options: Options;
  /** Absolute, or with `packages` relative to each. */
  tsconfig: string;
  /** Set when each of these folders is checked by itself. */
  packages?: string[];
  /** Set when it checks packages as one program. */
  spansPackages?: boolean;
  /** Set when the configs of build tools would get the options of a tsconfig that is not meant for them. */
  skipsToolConfigs?: boolean;
}

export const SOURCE = /\.([cm]?[jt]sx?|vue|svelte)$/;

/** The fewest checks that cover the project's code, as its own scripts check it. */
export async function findTypeChecks(project: Project): Promise<TypeCheck[]> {
  const { ratchet, rootPackage, workspaces } = project;
  const scripted = scriptedChecks(rootPackage).map(({ tsconfig, options }) =>
    checkOf(project, absolutePath(ratchet.root, tsconfig), options),
  );
  if (!workspaces.some(hasOwnTsconfig)) return asOneProject(project, scripted);

  const named =
    scripted.length > 0 ? await filesNamedBy(scripted.map(({ tsconfig }) => tsconfig)) : new Set();
  const isReached = ({ files }: Package): boolean => files.some((path) => named.has(path));
  const isInPackage = (path: string): boolean => workspaces.some(({ folder }) => isInside(folder, path));
  if (!workspaces.some(isReached)) {
    // The root's own code may have its tsconfig in a folder that is no package.
    const apart = scripted.filter(
      ({ tsconfig }) => dirname(tsconfig) !== ratchet.root && !isInPackage(tsconfig),
    );
    const hasOwn = apart.length === 0 || isFile(`${ratchet.root}/${TSCONFIG}`);
    const checks = perPackage(project, [...(hasOwn ? [rootPackage] : []), ...workspaces]);
    const skipsToolConfigs = scripted.length === 0 && (await leavesToolConfigsToBase(project));
    return [...apart, ...checks.map((check) => ({ ...check, skipsToolConfigs }))];
  }
  // The root's script checks the packages as one program. Their own tsconfigs then only serve their builds.
  const others = workspaces.filter(
    (it) => !isReached(it) && hasOwnTsconfig(it) && !isSample(ratchet, `${it.folder}/${TSCONFIG}`),
  );
  return [...scripted.map((check) => ({ ...check, spansPackages: true })), ...perPackage(project, others)];
}

export function checkOf({ files }: Project, tsconfig: string, options: Options = {}): TypeCheck {
  const folder = dirname(tsconfig);
  const checker = checkerFor(
    folder,
    files.filter((path) => isInside(folder, path)),
  );
  return { checker, options, tsconfig };
}

function hasOwnTsconfig(it: Package): boolean {
  return isFile(`${it.folder}/${TSCONFIG}`) || scriptedChecks(it).length > 0;
}

/** What a package's tsconfig leaves out falls to the root's, and one without a list of files is only a base. */
async function leavesToolConfigsToBase({ ratchet, files, workspaces }: Project): Promise<boolean> {
  const base = objectIn(`${ratchet.root}/${TSCONFIG}`);
  const configs = files.filter((path) => /\.config\.[cm]?ts$/.test(path));
  if (!base || 'files' in base || 'include' in base || configs.length === 0) return false;
  const own = workspaces.map(({ folder }) => `${folder}/${TSCONFIG}`).filter(isFile);
  const programs = await readPrograms(own, true);
  return !programs.some(({ fileNames }) => configs.some((path) => fileNames.includes(path)));
}

async function asOneProject(project: Project, scripted: TypeCheck[]): Promise<TypeCheck[]> {
  const found = findTsconfigs(project).filter((path) => !scripted.some(({ tsconfig }) => tsconfig === path));
  const checks = found.map((path) => checkOf(project, path));
  if (scripted.length === 0 || found.length === 0) return [...scripted, ...checks];
  // A script may check only a corner, such as the tests of types, and leave the rest to the build.
  const named = await filesNamedBy(scripted.map(({ tsconfig }) => tsconfig));
  const all = await filesNamedBy(found);
  if ([...all].filter((path) => named.has(path)).length * 2 >= all.size) return scripted;
  return [...named].every((path) => all.has(path)) ? checks : [...checks, ...scripted];
}

/** One check for each checker. Where the packages' scripts agree, it takes their tsconfig and their flags. */
function perPackage(project: Project, packages: Package[]): TypeCheck[] {
  const checked = packages.filter((it) => it.files.some((path) => SOURCE.test(path)) && hasOwnTsconfig(it));
  // Nx installs one set of tools for all its projects, so a framework's checker can take the plain ones too.
  const checkers = new Map(checked.map((it) => [it, checkerFor(it.folder, it.files)]));
  const frameworks = new Set([...checkers.values()].filter((name) => name !== 'typescript'));
  const [shared] = isFile(`${project.ratchet.root}/nx.json`) && frameworks.size === 1 ? frameworks : [];
  const groups = groupBy(checked, (it) => shared ?? checkers.get(it) ?? 'typescript');
  return Array.from(groups, ([checker, members]) => ({
    checker,
    ...agreedCheck(members.filter(({ folder }) => folder !== project.ratchet.root)),
    packages: members.map(({ folder }) => folder),
  }));
}

function agreedCheck(members: Package[]): ScriptedCheck {
  const [first, ...rest] = members.flatMap(scriptedChecks);
  const isAgreed =
    first &&
    rest.every((check) => JSON.stringify(check) === JSON.stringify(first)) &&
    (first.tsconfig === TSCONFIG || members.every(({ folder }) => isFile(`${folder}/${first.tsconfig}`)));
  return isAgreed ? first : { tsconfig: TSCONFIG, options: {} };
}

/** A framework's checker reports on plain TypeScript too, so it takes the compiler's place. */
function checkerFor(folder: string, files: string[]): string {
  const fitting = TYPE_CHECKERS.findLast(
    (tool) => files.some((path) => tool.signs?.test(path)) && versionIn(folder, tool) !== undefined,
  );
  return fitting?.name ?? 'typescript';
}

/** The fewest tsconfigs that stand for all the code of a project whose packages have none of their own. */
function findTsconfigs({ ratchet, files }: Project): string[] {
  const { root } = ratchet;
  const own = `${root}/${TSCONFIG}`;
  if (!isFile(own)) {
    const all = files.filter((path) => basename(path) === TSCONFIG && !isSample(ratchet, path));
    return all.filter((path) => !all.some((other) => other !== path && isInside(dirname(other), path)));
  }
  const referenced = reachable(referencesOf(own), referencesOf);
  const { files: named, include } = objectIn(own) ?? {};
  const lists = [named, include].filter(Array.isArray);
  // One that only refers to others is checked as all of them.
  if (lists.length > 0 && lists.flat().length === 0) return [own];
  const others = [...referenced].filter((path) => isInside(root, path));
  // Without a list of files it is only a base for the others, and would check their code with the wrong options.
  return others.length > 0 && lists.length === 0 ? others : [own, ...others];
}

/** The scripts that these tsconfigs name themselves, without those of the projects that they refer to. */
async function filesNamedBy(tsconfigs: string[]): Promise<Set<string>> {
  const programs = await readPrograms(tsconfigs);
  return new Set(
    programs.flatMap(({ tsconfig, fileNames }) => (tsconfigs.includes(tsconfig) ? fileNames : [])),
  );
}

function referencesOf(tsconfig: string): string[] {
  return [objectIn(tsconfig)?.references].flat().flatMap((reference) => {
    if (!isObject(reference) || typeof reference.path !== 'string') return [];
    const path = absolutePath(dirname(tsconfig), reference.path);
    return isFolder(path) ? `${path}/${TSCONFIG}` : path;
  });
}
