import { basename, dirname } from 'node:path';
import { ancestors, isInside, relativePath, selector, type Failure } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import { globFor } from '../../config/draft.js';
import type { Ratchet } from '../../project/ratchet.js';
import type { Candidate } from '../candidate.js';
import { programsOf, type Program } from './programs.js';

/**
 * A test of packages without what the compiler refuses: one package, or one kind of tsconfig in all of them. Nx
 * gives each project a tsconfig.spec.json, which may never have been compiled.
 */
export async function withoutBroken(
  candidate: Candidate,
  { code, message }: Failure,
  ratchet: Ratchet,
): Promise<{ candidate: Candidate; note: string } | undefined> {
  const { check, draft } = candidate;
  if (!check?.packages || code !== 'TSCONFIG_INVALID') return undefined;
  const programs = await programsOf(check);
  const broken = programs.find(({ tsconfig }) => message.includes(tsconfig))?.tsconfig;
  if (broken === undefined) return undefined;
  const isOwnFolder = check.packages.includes(dirname(broken)) && dirname(broken) !== ratchet.root;
  const ofPackage = isOwnFolder ? [globFor(ratchet, dirname(broken))] : [];
  const ofKind =
    basename(broken) === basename(check.tsconfig) ? [] : globsOfKind(basename(broken), programs, ratchet);
  const globs = [ofKind, ofPackage].find((list) => list.some((glob) => !draft.exclude.includes(glob)));
  if (!globs) return undefined;
  const exclude = [...new Set([...draft.exclude, ...globs])];
  const what = globs === ofKind ? `the files of each ${basename(broken)}` : globs.join();
  return {
    candidate: { ...candidate, draft: { ...draft, exclude } },
    note: `"${draft.name}" excludes ${what}, as the compiler refuses ${relativePath(ratchet.root, broken)}:\n  ${message.split('\n')[1] ?? message}`,
  };
}

/** By their names, in the widest folders where that takes no other file, so that a new package is treated alike. */
function globsOfKind(name: string, programs: Program[], ratchet: Ratchet): string[] {
  const ofKind = programs.filter(({ tsconfig }) => basename(tsconfig) === name);
  const others = programs
    .flatMap((program) => (ofKind.includes(program) ? [] : program.fileNames))
    .filter((path) => !path.endsWith('.d.ts'));
  const own = ofKind.flatMap(({ fileNames }) => fileNames).filter((path) => !others.includes(path));
  const globs = [...groupBy(own, globOfName)].flatMap(([glob, paths]) =>
    ofKind.flatMap(({ tsconfig, fileNames }) => {
      const widest = ancestors(dirname(tsconfig))
        .filter((folder) => folder === ratchet.root || isInside(ratchet.root, folder))
        .findLast((folder) => !others.some(selector(folder, [glob], [])));
      if (widest) return globFor(ratchet, widest, glob);
      return paths.filter((path) => fileNames.includes(path)).map((path) => globFor(ratchet, path));
    }),
  );
  return [...new Set(globs)].sort();
}

function globOfName(path: string): string {
  return `**/${basename(path).replace(/^.*(?=\.(spec|test|stories|cy|d)\.\w+$)/, '*')}`;
}
