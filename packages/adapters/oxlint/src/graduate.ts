import { dirname } from 'node:path';
import { byConfig, findTool, hasSetting } from '@betterest/kit';
import type { FinishedTest, Graduation, Setting } from '@betterest/kit';
import { entryIn } from './config.js';
import { findConfig, flagValue, type OxlintOptions } from './options.js';
import { Oxlint } from './program.js';
import { listRules, type Config } from './project.js';
import { findRule, ruleId, scopeOf } from './rules.js';

const WARNINGS = 'oxlint fails on a rule that only warns if you give it --deny-warnings.';

export async function graduate(test: FinishedTest<OxlintOptions>): Promise<Graduation<OxlintOptions>[]> {
  const { root, options } = test;
  const { flags } = options;
  const oxlint = new Oxlint(findTool('oxlint', root), root);
  const catalogue = await listRules(oxlint);
  const rules = options.rules.map(([name, given]) => [findRule(name, catalogue), given] as const);
  const named = flagValue(flags, '-c', '--config');
  const configOf = (file: string): string =>
    findConfig(named ? root : dirname(file), flags) ?? `${root}/.oxlintrc.json`;
  const graduations: Graduation<OxlintOptions>[] = [];
  for (const [path, files] of byConfig(test.files, configOf)) {
    const config = await oxlint.ask<Config>(named ? root : dirname(path), [...flags, '--print-config']);
    const plugins = new Set(rules.map(([{ scope }]) => scopeOf(scope)).filter((it) => it !== 'eslint'));
    const had = (config.plugins ?? []).map(scopeOf);
    const needed = [...plugins].filter((plugin) => !had.includes(plugin));
    const lacks: Setting[] = rules
      .filter(([rule, given]) => !denies(config, ruleId(rule), given))
      .map(([rule, given]) => ({
        keys: ['rules', ruleId(rule)],
        value: given.length > 0 ? ['error', ...given] : 'error',
      }));
    // A list of plugins replaces the default one.
    if (needed.length > 0) lacks.push({ keys: ['plugins'], value: [...had, ...needed] });
    const check = { root, options: { rules: [], flags } };
    graduations.push({ path, files, lacks, check, notes: rules.length > 0 ? [] : [WARNINGS] });
  }
  return graduations;
}

/** At the top, and in each override that names it. */
function denies(config: Config, id: string, options: unknown[]): boolean {
  const [severity, ...resolved] = entryIn(config, id) ?? [];
  const others = (config.overrides ?? []).map((override) => entryIn(override, id)?.[0] ?? severity);
  const hasOptions = hasSetting(resolved, options) || hasSetting(resolved.flat(), options);
  return hasOptions && [severity, ...others].every((it) => it === 'deny' || it === 'error' || it === 2);
}
