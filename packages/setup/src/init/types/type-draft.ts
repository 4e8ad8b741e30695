import { basename, dirname } from 'node:path';
import { isInside, relativePath } from '@betterest/kit';
import { globFor, pathFor, type Draft, type Options } from '../../config/draft.js';
import type { Project } from '../../project/project.js';
import type { Ratchet } from '../../project/ratchet.js';
import { toolNamed } from '../../project/tools.js';
import type { TypeCheck } from './type-checks.js';
import { TSCONFIG } from './type-scripts.js';

/** The checks of one project. Each keeps off the others' files, so that an issue is recorded once. */
export interface Layout {
  project: Project;
  checks: TypeCheck[];
  /** Packages whose tsconfig cannot be read. */
  broken: string[];
}

export function typeDraft(name: string, check: TypeCheck, added: Options, layout: Layout): Draft {
  const { ratchet } = layout.project;
  const { include, exclude } = check.packages ? packageScope(check, layout) : folderScope(check, layout);
  return {
    name: nameOf(name, check, layout),
    builder: check.checker,
    ...onTsconfig(check, ratchet, { ...check.options, ...added }),
    include: include.map((folder) => globFor(ratchet, folder, folder === ratchet.root ? '**' : '.')),
    exclude: [
      ...exclude.map((folder) => globFor(ratchet, folder)),
      ...(check.skipsToolConfigs ? [globFor(ratchet, ratchet.root, '**/*.config.{ts,mts,cts}')] : []),
    ],
    forbidSilencing: true,
  };
}

/** The arguments of any test of types. */
export function onTsconfig(
  { tsconfig, packages }: TypeCheck,
  ratchet: Ratchet,
  options: Options = {},
): Pick<Draft, 'args' | 'perPackage'> {
  const path = packages ? `./${tsconfig}` : pathFor(ratchet, tsconfig);
  const needsPath = !packages || tsconfig !== TSCONFIG;
  const args = [...(needsPath ? [path] : []), ...(Object.keys(options).length > 0 ? [options] : [])];
  return { args, perPackage: packages !== undefined };
}

export function nameOf(name: string, check: TypeCheck, layout: Layout): string {
  const { project, checks } = layout;
  const { checker, tsconfig, packages } = check;
  if (packages) return check === mainOf(layout) ? name : `${name} in ${toolNamed(checker).title} packages`;
  const place = relativePath(
    project.ratchet.root,
    basename(tsconfig) === TSCONFIG ? dirname(tsconfig) : tsconfig,
  );
  return place && checks.length > 1 ? `${name} in ${place}` : name;
}

/** The check that takes whatever the others do not, such as a package that is added later. */
function mainOf({ project, checks }: Layout): TypeCheck | undefined {
  const size = ({ packages }: TypeCheck): number => packages?.length ?? 0;
  const isOuter = ({ packages, spansPackages, tsconfig }: TypeCheck): boolean =>
    spansPackages ?? (!packages && dirname(tsconfig) === project.ratchet.root);
  return checks.find(isOuter) ?? checks.toSorted((left, right) => size(right) - size(left))[0];
}

function packageScope(check: TypeCheck, layout: Layout): Record<'include' | 'exclude', string[]> {
  const { project, checks, broken } = layout;
  const { root, configPath } = project.ratchet;
  const isPackage = (folder: string): boolean => folder !== root;
  if (check !== mainOf(layout))
    return {
      include: check.packages?.filter((it) => isPackage(it) && !broken.includes(it)) ?? [],
      exclude: [],
    };
  const others = checks.flatMap((other) =>
    other === check ? [] : (other.packages ?? dirname(other.tsconfig)),
  );
  return {
    include: dirname(configPath) === root ? [] : [root],
    exclude: [...others, ...broken].filter(isPackage),
  };
}

function folderScope(
  { tsconfig }: TypeCheck,
  { project, checks }: Layout,
): Record<'include' | 'exclude', string[]> {
  const { root } = project.ratchet;
  const hasOuter = checks.some((other) => !other.packages && dirname(other.tsconfig) === root);
  return { include: hasOuter && isInside(root, dirname(tsconfig)) ? [dirname(tsconfig)] : [], exclude: [] };
}
