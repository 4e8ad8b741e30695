import { createRequire } from 'node:module';
import { join } from 'node:path';
import { invalidTest } from '@betterest/kit';
import { listOf, type Flags } from './flags.js';
import type { FlatConfig } from './request.js';

const ESLINTRC_ONLY = [
  'env',
  'ignore-path',
  'no-eslintrc',
  'resolve-plugins-relative-to',
  'rulesdir',
] as const;
const FLAT_ONLY = ['flag', 'no-config-lookup'] as const;

export interface FlatOptions {
  cwd: string;
  overrideConfig: FlatConfig[];
  /** True for no config file at all. */
  overrideConfigFile?: string | true;
}

export interface EslintrcOptions {
  cwd: string;
  overrideConfig: object | null;
  extensions?: string[];
  rulePaths?: string[];
  reportUnusedDisableDirectives?: string;
}

/** Whether these flags were written for a flat config. Undefined when they suit both kinds. */
export function asksForFlat(flags: Flags): boolean | undefined {
  const config = flags.config?.at(-1) ?? '';
  if (ESLINTRC_ONLY.some((name) => name in flags) || /eslintrc|\.(json|ya?ml)$/.test(config)) return false;
  return FLAT_ONLY.some((name) => name in flags) || /\.config\.\w+$|\.m[jt]s$/.test(config) || undefined;
}

/** What the `eslint` command would give the `ESLint` class. */
export function flatOptions(cwd: string, flags: Flags, configs: FlatConfig[]): FlatOptions {
  refuse(flags, ESLINTRC_ONLY, `a flat config, as in ${cwd}`);
  const parser: unknown = flags.parser && createRequire(join(cwd, 'package.json'))(flags.parser.at(-1) ?? '');
  const severity = unusedDirectives(flags);
  const fromFlags = [
    flags.global && { languageOptions: { globals: globalsOf(flags) } },
    flags.parser && { languageOptions: { parser } },
    flags.ext && { files: endingsOf(flags).map((ending) => `**/*${ending}`) },
    severity === undefined ? undefined : { linterOptions: { reportUnusedDisableDirectives: severity } },
  ];
  return {
    ...sharedOptions(cwd, flags),
    overrideConfig: [...fromFlags.filter((config) => config !== undefined), ...configs],
    ...(flags['no-config-lookup'] && !flags.config && { overrideConfigFile: true }),
    ...(flags['ignore-pattern'] && { ignorePatterns: flags['ignore-pattern'] }),
    ...(flags.flag && { flags: listOf(flags.flag) }),
  };
}

export function eslintrcOptions(cwd: string, flags: Flags): EslintrcOptions {
  refuse(flags, FLAT_ONLY, `an eslintrc, as in ${cwd}`);
  const severity = unusedDirectives(flags);
  const overrideConfig = {
    ...(flags.env && { env: Object.fromEntries(listOf(flags.env).map((name) => [name, true])) }),
    ...(flags.global && { globals: globalsOf(flags) }),
    ...(flags.parser && { parser: flags.parser.at(-1) }),
    ...(flags['ignore-pattern'] && { ignorePatterns: flags['ignore-pattern'] }),
  };
  const others = {
    useEslintrc: !flags['no-eslintrc'],
    ignorePath: flags['ignore-path']?.at(-1),
    resolvePluginsRelativeTo: flags['resolve-plugins-relative-to']?.at(-1),
  };
  return {
    ...sharedOptions(cwd, flags),
    ...others,
    // Even an empty one would keep ESLint from saying that it found no config.
    overrideConfig: Object.keys(overrideConfig).length > 0 ? overrideConfig : null,
    ...(flags.ext && { extensions: endingsOf(flags) }),
    ...(flags.rulesdir && { rulePaths: listOf(flags.rulesdir) }),
    ...(severity !== undefined && { reportUnusedDisableDirectives: severity }),
  };
}

function sharedOptions(cwd: string, flags: Flags): { cwd: string; overrideConfigFile?: string } {
  const config = flags.config?.at(-1);
  const switches = { ignore: !flags['no-ignore'], allowInlineConfig: !flags['no-inline-config'] };
  return { cwd, ...switches, ...(config !== undefined && { overrideConfigFile: config }) };
}

function endingsOf({ ext }: Flags): string[] {
  return listOf(ext).map((ending) => (ending.startsWith('.') ? ending : `.${ending}`));
}

function globalsOf(flags: Flags): Record<string, string> {
  return Object.fromEntries(
    listOf(flags.global).map((entry) => [
      entry.replace(/:true$/, ''),
      entry.endsWith(':true') ? 'writable' : 'readonly',
    ]),
  );
}

function unusedDirectives(flags: Flags): string | undefined {
  if (flags['report-unused-disable-directives']) return 'error';
  const severity = flags['report-unused-disable-directives-severity']?.at(-1);
  return ['off', 'warn', 'error'][Number(severity)] ?? severity;
}

function refuse(flags: Flags, names: readonly string[], kind: string): void {
  const name = names.find((candidate) => candidate in flags);
  if (name === undefined) return;
  throw invalidTest(`ESLint does not take --${name} with ${kind}.`, "Remove it from the test's .flags().");
}
