import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isComponent, isFile, RatchetError, remember, type SourceFile } from '@betterest/kit';
import type { EslintrcOptions } from './engine-options.js';
import { loadedRulesOf, packageOf } from './eslintrc-plugins.js';
import {
  asksForTypes,
  changesKey,
  hashConfig,
  lintWith,
  programFrom,
  splitRule,
  toRuleEntry,
} from './linter.js';
import type * as eslint from './linter.js';
import { isOn } from './request.js';

/** The config that ESLint calculates for one file. */
interface FileConfig {
  rules: Record<string, unknown>;
  plugins: string[];
  parser: string | null;
  processor?: string | null;
  parserOptions: eslint.ParserOptions;
  reportUnusedDisableDirectives?: boolean;
}

const MISSING_RULE = /^(Definition for rule '.+' was not found|Rule '.+' was removed and replaced)/;

/** ESLint with `.eslintrc.*` files. */
export class EslintrcLinter implements eslint.Linter {
  private readonly project: eslint.Engine<FileConfig>;
  private readonly engines = new Map<string, eslint.Engine<FileConfig>>();
  private readonly hashes = new Map<object, string>();
  private readonly plugins = new Map<string, ReturnType<typeof loadedRulesOf>>();

  constructor(
    private readonly ESLint: eslint.EngineClass<FileConfig>,
    private readonly options: EslintrcOptions,
  ) {
    this.project = new ESLint(options);
  }

  async settingsFor(path: string): ReturnType<eslint.Linter['settingsFor']> {
    const config = await this.configFor(path);
    if (!config) return 'unconfigured';
    if (await this.project.isPathIgnored(path)) return 'ignored';
    return {
      active: Object.keys(config.rules).filter((rule) => isOn(config.rules[rule])),
      entryOf: (rule) => config.rules[rule],
      isTarget: await this.isTarget(path, config),
      isPassedOver:
        !this.options.extensions && /\.[cm]js$/.test(path) && !(await this.hasOverride(path, config)),
      hasProcessor: mayHaveProcessor(config, path),
      reportsUnusedDirectives: isOn(
        this.options.reportUnusedDisableDirectives ?? (config.reportUnusedDisableDirectives || 0),
      ),
      hasUnknownBlocks: mayHaveProcessor(config, path) && !isComponent(path),
      readers: [
        config.parser?.replace(/^.*node_modules[/\\]((@[^/\\]+[/\\])?[^/\\]+).*/, '$1'),
        config.processor,
      ].flatMap((it) => it ?? []),
      // Files with one config share its rules.
      configHash: remember(this.hashes, config.rules, () => hashConfig(config, this.options.cwd)),
      packageOf,
      isTyped: asksForTypes(config.parserOptions),
      offers: (rule) => offers(config, rule),
      isOwnRule: (rule) =>
        this.options.rulePaths?.some((it) => isFile(resolve(this.options.cwd, it, `${rule}.js`))) ?? false,
      definitionOf: (rule) => this.definitionOf(rule, dirname(path)),
    };
  }

  ignores(path: string): Promise<boolean> {
    return this.project.isPathIgnored(path);
  }

  async lint(
    source: SourceFile,
    changes: eslint.RuleChanges,
    parserOptions: eslint.ParserOptions | null,
  ): Promise<eslint.Message[]> {
    const key = changesKey(changes) + JSON.stringify(parserOptions);
    const engine = remember(this.engines, key, () => this.createEngine(changes, parserOptions));
    const messages = await lintWith(engine, source);
    for (const { ruleId, message } of messages) {
      if (ruleId === null || !changes.get(ruleId) || !MISSING_RULE.test(message)) continue;
      const config = await this.configFor(source.path);
      if (!config || !offers(config, ruleId)) continue;
      throw new RatchetError('ESLINT_RULE_UNKNOWN', `ESLint has no rule "${ruleId}". ${message}`, {
        hint: 'Check its spelling, and the version of ESLint or of its plugin.',
      });
    }
    return messages;
  }

  async programOf(source: SourceFile): Promise<eslint.Program | undefined> {
    const { parser, parserOptions } = (await this.configFor(source.path)) ?? {};
    const loaded = parser ? (createRequire(parser)(parser) as eslint.Parser) : undefined;
    return programFrom(loaded, source, { tsconfigRootDir: this.options.cwd, ...parserOptions });
  }

  private createEngine(
    changes: eslint.RuleChanges,
    parserOptions: eslint.ParserOptions | null,
  ): eslint.Engine<FileConfig> {
    const rules = Object.fromEntries(Array.from(changes, ([rule, options]) => [rule, toRuleEntry(options)]));
    return new this.ESLint({
      ...this.options,
      // Left to itself, typescript-eslint would look for tsconfigs from the process's working folder.
      baseConfig: { parserOptions: { tsconfigRootDir: this.options.cwd } },
      overrideConfig: {
        ...this.options.overrideConfig,
        rules,
        ...(parserOptions && { parserOptions }),
      },
    });
  }

  private definitionOf(rule: string, folder: string): eslint.RuleDefinition | undefined {
    const { plugin, name } = splitRule(rule);
    const key = `${plugin} ${folder}`;
    if (!this.plugins.has(key)) this.plugins.set(key, loadedRulesOf(plugin, [folder, this.options.cwd]));
    return this.plugins.get(key)?.[name];
  }

  private async isTarget(path: string, config: FileConfig): Promise<boolean> {
    const { extensions } = this.options;
    if (extensions) return extensions.some((ending) => path.endsWith(ending));
    const isScript = /\.[cm]?jsx?$/.test(path) || (config.parser !== null && /\.([cm]?tsx?|vue)$/.test(path));
    return isScript || this.hasOverride(path, config);
  }

  private async hasOverride(path: string, config: FileConfig): Promise<boolean> {
    return !isDeepStrictEqual(config, await this.configFor(join(dirname(path), '_')));
  }

  private async configFor(path: string): Promise<FileConfig | undefined> {
    try {
      return await this.project.calculateConfigForFile(path);
    } catch (error) {
      if ((error as { messageTemplate?: string }).messageTemplate === 'no-config-found') return undefined;
      throw error;
    }
  }
}

/** ESLint does not say. Few plugins look for code blocks inside scripts. */
function mayHaveProcessor({ plugins }: FileConfig, path: string): boolean {
  const isScript = /\.[cm]?[jt]sx?$/.test(path);
  return plugins.some((name) => (isScript ? /template|graphql/.test(name) : name !== '@typescript-eslint'));
}

/** Only linting shows whether the plugin has a rule of that name. */
function offers({ plugins }: FileConfig, rule: string): boolean {
  const { plugin } = splitRule(rule);
  return plugin === '' || plugins.includes(plugin);
}
