import { dirname } from 'node:path';
import {
  absolutePath,
  ancestors,
  byConfig,
  hasSetting,
  isFile,
  readArguments,
  readSource,
  valuesOf,
} from '@betterest/kit';
import type { FinishedTest, Graduation, Setting } from '@betterest/kit';
import { parse } from 'jsonc-parser';
import type { BiomeOptions } from './biome.js';

interface Config {
  linter?: { enabled?: boolean; rules?: Record<string, unknown> };
  overrides?: Config[];
}

const NAMES = ['biome.json', 'biome.jsonc', '.biome.json', '.biome.jsonc'];
const WARNINGS = 'Biome fails on a rule that only warns if you give it --error-on-warnings.';

/** Biome does not print its resolved config, so the file itself must have each rule. */
export function graduate({
  root,
  files: all,
  options,
}: FinishedTest<BiomeOptions>): Graduation<BiomeOptions>[] {
  const { rules, flags } = options;
  const [named] = valuesOf(
    readArguments(flags, (flag) => flag === '--config-path'),
    '--config-path',
  );
  const configOf = (file: string): string => {
    const start = named === undefined ? dirname(file) : absolutePath(root, named);
    const places = ancestors(start).flatMap((folder) => NAMES.map((name) => `${folder}/${name}`));
    return [start, ...places].find(isFile) ?? `${root}/biome.json`;
  };
  return byConfig(all, configOf).map(([path, files]) => {
    const config = (parse((isFile(path) && readSource(path)?.text) || '{}') ?? {}) as Config;
    const lacks: Setting[] = rules.flatMap((rule) => lacking(rule.split('/'), config));
    if (config.linter?.enabled === false) lacks.push({ keys: ['linter', 'enabled'], value: true });
    const check = { root, options: { rules: [], flags } };
    return { path, files, lacks, check, notes: rules.length > 0 ? [] : [WARNINGS] };
  });
}

function lacking(names: string[], config: Config): Setting[] {
  const entryIn = ({ linter }: Config): unknown =>
    names.reduce<unknown>(
      (it, name) => (typeof it === 'object' && it ? Reflect.get(it, name) : undefined),
      linter?.rules,
    );
  const own = entryIn(config);
  const entries = [own, ...(config.overrides ?? []).map((override) => entryIn(override) ?? own)];
  if (entries.every((entry) => entry === 'error' || hasSetting(entry, { level: 'error' }))) return [];
  const hasOptions = names.length > 1 && typeof own === 'object';
  return [{ keys: ['linter', 'rules', ...names, ...(hasOptions ? ['level'] : [])], value: 'error' }];
}
