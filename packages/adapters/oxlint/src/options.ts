import { absolutePath, ancestors, isFile, readArguments, valuesOf } from '@betterest/kit';

export const ENDINGS = [
  '.js',
  '.mjs',
  '.cjs',
  '.jsx',
  '.ts',
  '.mts',
  '.cts',
  '.tsx',
  '.vue',
  '.svelte',
  '.astro',
];
export const CONFIGS = ['.oxlintrc.json', '.oxlintrc.jsonc', 'oxlint.config.ts', 'oxlint.config.mts'];
export const SUPPRESSIONS = 'oxlint-suppressions.json';
/** oxlint looks for these in the folder that it runs in. */
export const LOCAL_FILES = ['.eslintignore', SUPPRESSIONS];

export interface OxlintOptions {
  /** None stands for those that the project's config turns on. An empty list of options keeps the project's. */
  rules: [name: string, options: unknown[]][];
  flags: string[];
}

export function flagValue(flags: string[], ...names: string[]): string | undefined {
  return valuesOf(
    readArguments(flags, (flag) => names.includes(flag)),
    ...names,
  ).at(-1);
}

export function findConfig(root: string, flags: string[]): string | undefined {
  const named = flagValue(flags, '-c', '--config');
  if (named) return absolutePath(root, named);
  return ancestors(root)
    .flatMap((folder) => CONFIGS.map((name) => absolutePath(folder, name)))
    .find(isFile);
}
