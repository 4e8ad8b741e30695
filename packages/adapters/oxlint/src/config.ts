import type { Config, Project } from './project.js';
import { ruleId, scopeOf } from './rules.js';
import type { Rule } from './rules.js';

/**
 * A config with only these rules, and the project's settings, globals and rule options. Flags would not do:
 * they cannot carry options, and the project's overrides would beat them.
 */
export function configFor(rules: [Rule, options: unknown[]][], { configFolder, config }: Project): object {
  const optionsIn = (within: Config, rule: Rule): unknown[] => {
    const options = entryIn(within, ruleId(rule))?.slice(1) ?? [];
    // Some versions print the options as one list, which they do not read back.
    return options.length === 1 ? options.flat() : options;
  };
  const entries = (list: typeof rules): object =>
    Object.fromEntries(list.map(([rule, options]) => [ruleId(rule), ['error', ...options]]));
  const bare = rules.filter(([, options]) => options.length === 0).map(([rule]) => rule);
  // The config is written elsewhere, so globs cannot stay relative to it.
  const anchor = (glob: string): string => `${configFolder.replace(/[\\*?[\]{}!]/g, '\\$&')}/${glob}`;
  return {
    plugins: [...new Set(rules.map(([{ scope }]) => scopeOf(scope)))],
    categories: { correctness: 'off' },
    settings: config.settings,
    env: config.env,
    globals: config.globals,
    rules: entries(
      rules.map(([rule, options]) => [rule, options.length > 0 ? options : optionsIn(config, rule)]),
    ),
    overrides: (config.overrides ?? []).map((override) => ({
      files: override.files.map(anchor),
      excludeFiles: override.excludeFiles?.map(anchor),
      env: override.env,
      globals: override.globals,
      rules: entries(
        bare
          .map((rule): (typeof rules)[number] => [rule, optionsIn(override, rule)])
          .filter(([, options]) => options.length > 0),
      ),
    })),
  };
}

/** A rule's severity and options, however the config spells its name. */
export function entryIn({ rules }: Config, id: string): unknown[] | undefined {
  const entry = Object.entries(rules ?? {}).find(([name]) => normalise(name) === id);
  return entry && [entry[1]].flat();
}

function normalise(name: string): string {
  return name.replace(/^(.+)\//, (_, plugin: string) => (plugin === 'eslint' ? '' : `${scopeOf(plugin)}/`));
}
