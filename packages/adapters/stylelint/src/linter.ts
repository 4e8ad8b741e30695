import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { unsupportedTool, type SourceFile, type Tool } from '@betterest/kit';

export interface Config {
  rules?: object;
  extends?: unknown;
  plugins?: unknown;
  ignoreFiles?: unknown;
  overrides?: unknown;
  customSyntax?: unknown;
  referenceFiles?: unknown;
}

/** Lines and columns are 1-based. */
export interface Warning {
  rule?: string;
  text: string;
  line?: number;
  column?: number;
  endLine?: number;
  endColumn?: number;
}

export interface Result {
  ignored?: boolean;
  warnings: Warning[];
  invalidOptionWarnings: { text: string }[];
  /** Selectors and values that a rule could not parse. */
  parseErrors: Warning[];
}

export interface Stylelint {
  resolveConfig(path: string, options: { cwd: string }): Promise<Config | undefined>;
  lint(options: object): Promise<{ results: Result[] }>;
}

export async function loadStylelint(tool: Tool): Promise<Stylelint> {
  // Where there are both, the CommonJS entry is deprecated and says so.
  const entry = ['mjs', 'js'].map((ending) => `${tool.folder}/lib/index.${ending}`).find(existsSync);
  const loaded = entry && ((await import(pathToFileURL(entry).href)) as { default: Partial<Stylelint> });
  if (loaded && loaded.default.resolveConfig) return loaded.default as Stylelint;
  throw unsupportedTool('stylelint', tool, 'Install stylelint 14.2 or later.');
}

/** The config that stylelint finds for the file, with the test's own laid over it. */
export async function configFor(
  stylelint: Stylelint,
  path: string,
  own: Config,
  cwd: string,
): Promise<Config> {
  const found = await stylelint.resolveConfig(path, { cwd }).catch((error: Error) => {
    if (Object.keys(own).length > 0 && /^No (configuration provided|rules found)/.test(error.message))
      return undefined;
    throw error;
  });
  const both = (key: 'plugins' | 'ignoreFiles'): unknown[] => [found?.[key] ?? [], own[key] ?? []].flat();
  return {
    ...found,
    // What the found config extends is among its rules already.
    extends: undefined,
    ...own,
    plugins: both('plugins'),
    ignoreFiles: both('ignoreFiles'),
    // Those that were found have been applied to the rules already, and would now beat the test's.
    overrides: own.overrides ?? [],
    rules: { ...found?.rules, ...own.rules },
  };
}

/** Undefined for a file that stylelint ignores. */
export async function lint(
  stylelint: Stylelint,
  source: SourceFile,
  config: Config,
  cwd: string,
): Promise<Result | undefined> {
  const { results } = await stylelint.lint({
    code: source.text,
    codeFilename: source.path,
    config: { ...config, fix: false, quiet: false },
    configBasedir: cwd,
    cwd,
    formatter: () => '',
    quietDeprecationWarnings: true,
  });
  return results.find(({ ignored }) => !ignored);
}
