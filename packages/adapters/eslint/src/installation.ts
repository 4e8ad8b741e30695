import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { absolutePath, ancestors, findTool, invalidTest, unsupportedTool } from '@betterest/kit';
import { candidates, CONFIG_NAMES, ESLINTRC_NAMES, findConfigFrom, FLAT_NAMES } from './config-files.js';
import { asksForFlat, eslintrcOptions, flatOptions } from './engine-options.js';
import { EslintrcLinter } from './eslintrc-linter.js';
import type { Flags } from './flags.js';
import { FlatLinter } from './flat-linter.js';
import type { EngineClass, Linter, Outcome, Read } from './linter.js';
import type { FlatConfig, Request } from './request.js';

/** The variables that choose the kind of config, and where it is looked for. */
export const ESLINT_ENV = ['ESLINT_USE_FLAT_CONFIG', 'ESLINT_FLAGS'];

/** The ESLint that runs in one folder, with one set of flags. */
export class Installation {
  readonly isFlat: boolean;
  private readonly manifests: string[];
  readonly major: number;
  private readonly ESLint: EngineClass;
  private readonly linters: { configs: FlatConfig[]; standsAlone: boolean; linter: Linter }[] = [];

  constructor(
    private readonly home: string,
    private readonly flags: Flags,
    legacy: boolean,
  ) {
    const tool = findTool('eslint', home);
    const { folder, version, manifests } = tool;
    this.manifests = manifests;
    this.major = Number.parseInt(version, 10);
    if (this.major < 7) throw unsupportedTool('ESLint', tool, 'Install ESLint 7 or later.');
    this.isFlat = onlyKindOf(version) ?? asksForFlat(flags) ?? prefersFlat(home, this.major, legacy);
    const load = createRequire(`${folder}/package.json`) as (id: string) => Record<string, unknown>;
    const isDefault = this.isFlat === this.major >= 9;
    const other = this.isFlat ? 'FlatESLint' : 'LegacyESLint';
    this.ESLint = (
      isDefault ? load(folder).ESLint : load('eslint/use-at-your-own-risk')[other]
    ) as EngineClass;
  }

  /** The linter for a test on a file, and what its config says about that file. */
  async configure(
    { kind, configs }: Request,
    path: string,
    read: Read,
  ): Promise<{ linter: Linter; settings: Outcome }> {
    let linter = this.linterFor(configs, false);
    let settings = await linter.settingsFor(path, read);
    if (settings === 'unconfigured' && (kind === 'configs' || configs.length > 0) && this.isFlat) {
      linter = this.linterFor(configs, true);
      settings = await linter.settingsFor(path, read);
    }
    return { linter, settings };
  }

  /** ESLint's manifest, and every place where a config for these files is or could appear. */
  setupFor(files: readonly string[]): string[] {
    const looksBesideFiles = !this.isFlat || this.major >= 10 || this.flags.flag || process.env.ESLINT_FLAGS;
    const folders = new Set(looksBesideFiles ? files.map((path) => absolutePath(path, '..')) : []);
    const searched = new Set([...folders].flatMap(ancestors));
    return [
      ...this.manifests,
      ...candidates([...searched], this.isFlat ? FLAT_NAMES : [...ESLINTRC_NAMES, 'package.json']),
      ...candidates(ancestors(this.home), this.major >= 10 ? FLAT_NAMES : CONFIG_NAMES),
      ...candidates(
        [this.home],
        ['.eslintignore', ...(this.flags.config ?? []), ...(this.flags['ignore-path'] ?? [])],
      ),
    ];
  }

  private linterFor(configs: FlatConfig[], standsAlone: boolean): Linter {
    const known = this.linters.find(
      (entry) => entry.standsAlone === standsAlone && isDeepStrictEqual(entry.configs, configs),
    );
    if (known) return known.linter;
    if (!this.isFlat && configs.length > 0) {
      throw invalidTest(
        `Flat configs cannot be added to the eslintrc of ${this.home}.`,
        "Give eslint() only rules, like eslint({ 'no-debugger': 'error' }), or move to eslint.config.js.",
      );
    }
    const cwd = resolve(this.home);
    const linter = this.isFlat
      ? new FlatLinter(this.ESLint, {
          ...flatOptions(cwd, this.flags, configs),
          ...(standsAlone && { overrideConfigFile: true }),
        })
      : new EslintrcLinter(this.ESLint, eslintrcOptions(cwd, this.flags));
    this.linters.push({ configs, standsAlone, linter });
    return linter;
  }
}

/** True for a version that has only flat configs, and false for one from before its command looked for them. */
function onlyKindOf(version: string): boolean | undefined {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  if (major > 9) return true;
  return major < 8 || (major === 8 && minor < 23) ? false : undefined;
}

function prefersFlat(home: string, major: number, legacy: boolean): boolean {
  const chosen = process.env.ESLINT_USE_FLAT_CONFIG;
  if (chosen === 'true' || chosen === 'false') return chosen === 'true';
  const has = (names: string[]): boolean => findConfigFrom(home, names) !== undefined;
  // Betterer always ran ESLint 8 with eslintrc, even beside a flat config.
  if (major === 8) return has(FLAT_NAMES) && !(legacy && has(ESLINTRC_NAMES));
  return has(FLAT_NAMES) || !has(ESLINTRC_NAMES);
}
