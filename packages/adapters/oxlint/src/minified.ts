import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, parse } from 'node:path';
import { absolutePath, ancestors, inScratchFolder, isFile, realPath } from '@betterest/kit';
import { CONFIGS } from './options.js';
import type { Oxlint } from './program.js';

/** oxlint takes a file with such a name for minified, and no flag makes it lint one. */
const MINIFIED = /(?<=[-_.]min)(?=\.)/g;

/**
 * The files that oxlint refuses only for their names. To learn which the project ignores, it is shown a skeleton
 * with the project's ignore patterns, in which each file is a folder: patterns match those too, but it enters them.
 */
export async function refusedByName(root: string, files: string[], oxlint: Oxlint): Promise<string[]> {
  const refused = files.filter((path) => acceptedName(path) !== basename(path));
  if (refused.length === 0) return [];
  return inScratchFolder(async (scratch) => {
    const top = realPath(absolutePath(scratch));
    const twin = (path: string): string => absolutePath(top, path.slice(parse(path).root.length));
    const probe = (path: string): string => `${twin(path)}/probe.js`;
    for (const folder of [root, ...refused]) mkdirSync(twin(folder), { recursive: true });
    for (const path of refused) writeFileSync(probe(path), '');
    for (const folder of new Set(refused.flatMap((path) => ancestors(dirname(path))))) {
      if (isFile(`${folder}/.eslintignore`))
        copyFileSync(`${folder}/.eslintignore`, `${twin(folder)}/.eslintignore`);
      if (!CONFIGS.some((name) => isFile(`${folder}/${name}`))) continue;
      const { ignorePatterns } = await oxlint.ask<{ ignorePatterns?: string[] }>(folder, ['--print-config']);
      writeFileSync(`${twin(folder)}/.oxlintrc.json`, JSON.stringify({ ignorePatterns }));
    }
    const listed = new Set(await oxlint.list(twin(root), [], [top]));
    return refused.filter((path) => listed.has(probe(path)));
  });
}

/** The file's name, changed if oxlint would refuse it. */
export function acceptedName(path: string): string {
  return basename(path).replace(MINIFIED, 'i');
}
