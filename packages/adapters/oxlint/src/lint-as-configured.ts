import { readdirSync } from 'node:fs';
import { absolutePath, inScratchFolder, isFile, relativePath, SourceFile } from '@betterest/kit';
import type { Context, Measurement, Task } from '@betterest/kit';
import { CONFIGS, findConfig, flagValue, LOCAL_FILES, SUPPRESSIONS, type OxlintOptions } from './options.js';
import type { Oxlint } from './program.js';

/**
 * As the project's own script runs it: in its folder, with every config that oxlint finds from there. No flag turns
 * the suppressions file off, so a project that has one is linted from a folder inside it, which has the same configs.
 */
export async function lintAsConfigured(
  task: Task<OxlintOptions>,
  oxlint: Oxlint,
  context: Context,
): Promise<Measurement> {
  const { root, files, options } = task;
  const unignored = async (paths: string[]): Promise<string[]> => {
    const kept = new Set(await oxlint.list(root, options.flags, paths));
    return paths.filter((path) => kept.has(path));
  };
  const sourceOf = (path: string): SourceFile => context.read(path) ?? new SourceFile(path, '');
  if (!isFile(`${root}/${SUPPRESSIONS}`))
    return oxlint.lint(root, options.flags, { paths: files, sourceOf, unignored });

  // From another folder, oxlint would not find the project's ignore file.
  const wanted = { paths: await unignored(files), sourceOf, unignored };
  const inner = readdirSync(root, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => absolutePath(root, name))
    .find((folder) => ![...LOCAL_FILES, ...CONFIGS].some((name) => isFile(`${folder}/${name}`)));
  const flags = portableFlags(root, options.flags);
  const config = flagValue(flags, '-c', '--config') ? undefined : findConfig(root, []);
  const measurement = await (inner
    ? oxlint.lint(inner, flags, wanted)
    : inScratchFolder((cwd) => oxlint.lint(cwd, config ? [...flags, '--config', config] : flags, wanted)));
  const baseline = sourceOf(`${root}/${SUPPRESSIONS}`).text;
  const isSurprise = ({ path }: { path: string }): boolean =>
    !task.recorded?.has(path) && baseline.includes(JSON.stringify(relativePath(root, path)));
  const notice = `The issues in ${SUPPRESSIONS} count too, though oxlint itself passes over them.`;
  return { ...measurement, notices: measurement.findings.some(isSurprise) ? [notice] : [] };
}

/** With absolute paths, and without the flags that choose files. */
function portableFlags(root: string, flags: string[]): string[] {
  const words = flags.flatMap((flag) => flag.split(/(?<=^-c|^--(?:config|tsconfig|ignore-pa\w+))=/));
  return words.flatMap((word, index) => {
    const previous = words[index - 1] ?? '';
    if ([word, previous].some((it) => it.startsWith('--ignore-pa'))) return [];
    return /^(-c|--config|--tsconfig)$/.test(previous) ? absolutePath(root, word) : word;
  });
}
