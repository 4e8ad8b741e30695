import { dirname, join } from 'node:path';
import { forwardSlashes, isInside, remember, type SourceFile } from '@betterest/kit';
import { findConfigFrom, FLAT_NAMES } from './config-files.js';
import type { FlatOptions } from './engine-options.js';
import {
  asksForTypes,
  changesKey,
  hashConfig,
  lintWith,
  programFrom,
  splitRule,
  textForESLint,
  toRuleEntry,
} from './linter.js';
import type * as eslint from './linter.js';
import { isOn } from './request.js';

/** The config that ESLint calculates for one file. */
interface FileConfig {
  rules?: Record<string, unknown>;
  plugins: Record<string, Plugin | undefined>;
  /** Absent before ESLint 9. */
  language?: object;
  languageOptions?: { parser?: Named & eslint.Parser; parserOptions?: eslint.ParserOptions };
  linterOptions?: { reportUnusedDisableDirectives?: unknown };
  settings?: object;
  processor?: Named & {
    preprocess(text: string, path: string): (string | { text: string; filename: string })[];
  };
}

interface Named {
  name?: string;
  meta?: { name?: string; namespace?: string };
}

interface Plugin extends Named {
  rules?: Record<string, eslint.RuleDefinition | undefined>;
  languages?: Record<string, object>;
  processors?: Record<string, unknown>;
}

/** ESLint with `eslint.config.*` files. */
export class FlatLinter implements eslint.Linter {
  private readonly project: eslint.Engine<FileConfig>;
  private readonly engines = new Map<string, eslint.Engine<FileConfig>>();
  /** By the path of a file or of a code block. ESLint's matchers are synchronous, so they look here. */
  private readonly configs = new Map<string, FileConfig>();
  private readonly configFiles = new Map<string, string | undefined>();
  private readonly hashes = new Map<FileConfig, string>();
  private matchingAll: eslint.Engine<FileConfig> | undefined;

  constructor(
    private readonly ESLint: eslint.EngineClass<FileConfig>,
    private readonly options: FlatOptions,
  ) {
    this.project = new ESLint(options);
  }

  async settingsFor(path: string, read: eslint.Read): ReturnType<eslint.Linter['settingsFor']> {
    if (!this.options.overrideConfigFile && !(await this.findConfigFile(path))) return 'unconfigured';
    const configs = await this.configsFor(path, () => {
      const source = read(path);
      return source ? textForESLint(source) : '';
    });
    if (configs.length === 0) return 'ignored';
    const entries = configs.flatMap(({ rules = {} }) => Object.entries(rules));
    return {
      active: entries.filter(([, entry]) => isOn(entry)).map(([rule]) => rule),
      entryOf: (rule) => entries.find(([name]) => name === rule)?.[1],
      isTarget: true,
      hasProcessor: configs.some(({ processor }) => processor),
      reportsUnusedDirectives: configs.some(({ linterOptions }) =>
        isOn(linterOptions?.reportUnusedDisableDirectives || 0),
      ),
      readers: configs.flatMap((config) => [parserName(config) ?? [], processorName(config) ?? []].flat()),
      configHash: configs.map((config) => remember(this.hashes, config, () => this.hashOf(config))).join(),
      packageOf: (name) =>
        configs.map(({ plugins }) => plugins[name]?.meta?.name ?? plugins[name]?.name).find(Boolean),
      isTyped: configs.some(({ languageOptions }) => asksForTypes(languageOptions?.parserOptions)),
      offers: (rule) => configs.some((config) => offers(config, rule)),
      definitionOf: (rule) => configs.map((config) => findRule(config, rule)).find(Boolean),
    };
  }

  /** ESLint calls a file ignored too when no `files` pattern matches it, so this asks with one that matches all. */
  async ignores(path: string): Promise<boolean> {
    const folder = await this.configFolderOf(path);
    if (!isInside(forwardSlashes(folder), path)) return false;
    const overrideConfig = [...this.options.overrideConfig, { files: [() => true] }];
    this.matchingAll ??= new this.ESLint({ ...this.options, overrideConfig });
    return this.matchingAll.isPathIgnored(path);
  }

  async lint(
    source: SourceFile,
    changes: eslint.RuleChanges,
    parserOptions: eslint.ParserOptions | null,
  ): Promise<eslint.Message[]> {
    const configFolder = await this.configFolderOf(source.path);
    const key = configFolder + changesKey(changes) + JSON.stringify(parserOptions);
    const engine = remember(this.engines, key, () => this.createEngine(configFolder, changes, parserOptions));
    return lintWith(engine, source);
  }

  async programOf(source: SourceFile): Promise<eslint.Program | undefined> {
    const { parser, parserOptions } =
      (await this.project.calculateConfigForFile(source.path))?.languageOptions ?? {};
    return programFrom(parser, source, {
      tsconfigRootDir: await this.configFolderOf(source.path),
      ...parserOptions,
    });
  }

  private createEngine(
    configFolder: string,
    changes: eslint.RuleChanges,
    parserOptions: eslint.ParserOptions | null,
  ): eslint.Engine<FileConfig> {
    const where = (applies: (config: FileConfig) => boolean): unknown[] => [
      (path: string) => {
        const config = this.configs.get(forwardSlashes(path));
        return config !== undefined && applies(config);
      },
    ];
    const off = [...changes].filter(([, options]) => !options);
    const on = [...changes].filter(([, options]) => options);
    const overrideConfig = [
      ...this.options.overrideConfig,
      // Left to itself, typescript-eslint guesses this from the working folder and the configs loaded so far.
      {
        files: where(lacksTypeScriptRoot),
        languageOptions: { parserOptions: { tsconfigRootDir: configFolder } },
      },
      ...(parserOptions ? [{ languageOptions: { parserOptions } }] : []),
      { rules: Object.fromEntries(off.map(([rule]) => [rule, 'off'])) },
      ...on.map(([rule, options]) => ({
        files: where((config) => offers(config, rule)),
        rules: { [rule]: toRuleEntry(options) },
      })),
    ];
    return new this.ESLint({ ...this.options, overrideConfig });
  }

  private hashOf(config: FileConfig): string {
    const { rules, settings, linterOptions, languageOptions, plugins } = config;
    const names = [Object.keys(plugins), languageNames(config), parserName(config), processorName(config)];
    return hashConfig(
      [rules, settings, linterOptions, { ...languageOptions, parser: null, toJSON: null }, names],
      this.options.cwd,
    );
  }

  /** Where the config's patterns start. */
  private async configFolderOf(path: string): Promise<string> {
    const file = this.options.overrideConfigFile ? undefined : await this.findConfigFile(path);
    return file === undefined ? this.options.cwd : dirname(file);
  }

  /** ESLint 8 would search the disk again for every file. */
  private async findConfigFile(path: string): Promise<string | undefined> {
    const folder = dirname(path);
    if (!this.project.findConfigFile) return findConfigFrom(this.options.cwd, FLAT_NAMES);
    if (!this.configFiles.has(folder)) this.configFiles.set(folder, await this.project.findConfigFile(path));
    return this.configFiles.get(folder);
  }

  /** The file's config, then those of its code blocks, which may have other plugins. */
  private async configsFor(path: string, readText: () => string): Promise<FileConfig[]> {
    const config = await this.project.calculateConfigForFile(path);
    if (!config) return [];
    this.configs.set(path, config);
    const configs = [config];
    for (const [index, block] of codeBlocks(config, path, readText).entries()) {
      if (typeof block === 'string') continue;
      const blockPath = forwardSlashes(join(path, `${String(index)}_${block.filename}`));
      // A processor may hand back the text that it was given, which must not be processed for ever.
      configs.push(
        ...(await this.configsFor(blockPath, () => (block.text === readText() ? '' : block.text))),
      );
    }
    return configs;
  }
}

function codeBlocks(
  { processor }: FileConfig,
  path: string,
  readText: () => string,
): ReturnType<NonNullable<FileConfig['processor']>['preprocess']> {
  const text = processor && readText();
  try {
    return text ? processor.preprocess(text, path) : [];
  } catch {
    // ESLint meets the same failure, and reports it as a parse error.
    return [];
  }
}

function findRule({ plugins }: FileConfig, rule: string): eslint.RuleDefinition | undefined {
  const { plugin, name } = splitRule(rule);
  return name in Object.prototype ? undefined : plugins[plugin || '@']?.rules?.[name];
}

function offers(config: FileConfig, rule: string): boolean {
  const definition = findRule(config, rule);
  if (!definition) return false;
  const languages = definition.meta?.languages ?? (splitRule(rule).plugin ? ['*'] : ['js/js']);
  return languageNames(config).some((name) => languages.includes(name));
}

/** All the ways in which a rule's `meta.languages` can name the file's language. */
function languageNames({ language, plugins }: FileConfig): string[] {
  if (!language) return ['*', 'js/*', 'js/js'];
  const names = ['*'];
  for (const [key, plugin] of Object.entries(plugins)) {
    for (const [name, candidate] of Object.entries(plugin?.languages ?? {})) {
      if (candidate !== language) continue;
      const prefixes = [key === '@' ? 'js' : key, plugin?.meta?.namespace ?? key];
      names.push(...prefixes.flatMap((prefix) => [`${prefix}/*`, `${prefix}/${name}`]));
    }
  }
  return names;
}

function parserName({ languageOptions }: FileConfig): string | undefined {
  const parser = languageOptions?.parser;
  const name = parser && (parser.meta?.name ?? parser.name ?? 'parser');
  return name === 'espree' ? undefined : name;
}

function processorName({ processor, plugins }: FileConfig): string | undefined {
  const owner = Object.entries(plugins).find(([, it]) =>
    Object.values(it?.processors ?? {}).includes(processor),
  );
  return processor && (processor.meta?.name ?? processor.name ?? owner?.[0] ?? 'processor');
}

function lacksTypeScriptRoot(config: FileConfig): boolean {
  return parserName(config) !== undefined && !config.languageOptions?.parserOptions?.tsconfigRootDir;
}
