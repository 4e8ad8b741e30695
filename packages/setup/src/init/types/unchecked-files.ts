import { basename, dirname } from 'node:path';
import { isComponent, isInside, relativePath } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import { readIfPresent } from '../../plan/text-files.js';
import { handWritten, type Project } from '../../project/project.js';
import type { MeasuredCandidate } from '../candidate.js';
import { isJavaScript, programsOf, readPrograms } from './programs.js';
import { SOURCE } from './type-checks.js';

const MOST_FOLDERS = 5;
const DEEPEST = 3;

/** Names the source files that these tests check no types in, by folder, with the reason. */
export async function uncheckedNotes(project: Project, tests: MeasuredCandidate[]): Promise<string[]> {
  const { ratchet, files } = project;
  const states = await statesOf(tests);
  const left = handWritten(project).filter(
    (path) => SOURCE.test(path) && states.get(path) !== 'checked' && !/\.d\.[cm]?ts$/.test(path),
  );
  if (left.length === 0) return [];
  const programs = await readPrograms(
    files.filter((path) => /^[jt]sconfig.*\.json$/.test(basename(path)) && !/base/.test(basename(path))),
  );
  // The smallest that names a file comes last, and is the one that is meant for it.
  const bySize = programs.toSorted((a, b) => b.fileNames.length - a.fileNames.length);
  const namedBy = new Map(
    bySize.flatMap(({ tsconfig, fileNames }) => fileNames.map((path) => [path, tsconfig])),
  );
  const reasonFor = (path: string): string => {
    if (states.has(path)) return 'checkJs is off';
    if (isComponent(path)) return 'no test can read these components';
    const tsconfig = namedBy.get(path);
    return tsconfig ? `no test runs their ${basename(tsconfig)}` : 'no tsconfig includes them';
  };
  const lines = [...groupBy(left, reasonFor)].map(
    ([reason, paths]) => `  ${byFolder(paths, ratchet.root)}: ${reason}.`,
  );
  return ['Not type-checked:', ...lines];
}

/** The compiler reads JavaScript under `allowJs`, and still checks none of it. */
async function statesOf(tests: MeasuredCandidate[]): Promise<Map<string, 'checked' | 'read'>> {
  const states = new Map<string, 'checked' | 'read'>();
  for (const { check, measured, draft } of tests) {
    if (!check) continue;
    const hasOption = draft.args.some((it) => typeof it === 'object' && 'checkJs' in it && it.checkJs);
    const folders = (await programsOf(check)).flatMap((it) =>
      it.options.checkJs ? dirname(it.tsconfig) : [],
    );
    const isChecked = (path: string): boolean =>
      !isJavaScript(path) ||
      hasOption ||
      folders.some((folder) => isInside(folder, path)) ||
      /^\s*\/\/+\s*@ts-check\b/m.test(readIfPresent(path)?.text ?? '');
    for (const path of measured.files.keys())
      if (states.get(path) !== 'checked') states.set(path, isChecked(path) ? 'checked' : 'read');
  }
  return states;
}

/** As deep as still gives a short list. */
function byFolder(paths: string[], root: string, depth = DEEPEST): string {
  const folders = groupBy(paths, (path) =>
    relativePath(root, path).split('/').slice(0, -1).slice(0, depth).join('/'),
  );
  if (folders.size > MOST_FOLDERS && depth > 1) return byFolder(paths, root, depth - 1);
  return Array.from(folders, ([folder, { length }]) => `${folder || '.'}/ (${length})`).join(', ');
}
