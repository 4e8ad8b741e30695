import { describeValue, invalidTest, RatchetError } from '@betterest/kit';
import type { Flags } from './flags.js';

type Severity = 'off' | 'warn' | 'error' | 0 | 1 | 2;

/** Rule names with their severity, or their severity and options, as in an ESLint config. */
export type ESLintRules = Readonly<Record<string, Severity | readonly [Severity, ...unknown[]] | undefined>>;

/** One object of a flat config. ESLint checks its shape. */
export type ESLintConfig = object;

/** A rule's options. An empty list keeps the project's; null turns the rule off. */
export type RuleOptions = readonly unknown[] | null;

/** What a call of `eslint()` asks for. */
export interface Request {
  /** `rules`: only these rules. `project`: the project's config. `configs`: that config and more. */
  kind: 'rules' | 'project' | 'configs';
  rules: [rule: string, options: RuleOptions][];
  /** What `rules` cannot express. Tests can share a lint pass only where this is equal. */
  configs: FlatConfig[];
  flags: Flags;
  /** By plugin or by rule, what the user says that it reads: some of `REACHES`, and globs. */
  reach: Record<string, string[]>;
}

/** What a rule reads: one of these words, or a list of them and of globs. */
export type ESLintReach =
  'file' | 'paths' | 'imports' | 'importers' | 'types' | 'everything' | readonly string[];

export const REACHES = ['file', 'paths', 'imports', 'importers', 'types', 'everything'];

export type FlatConfig = Record<string, unknown>;

const SEVERITIES: unknown[] = ['off', 'warn', 'error', 0, 1, 2];
const SCOPING_KEYS = ['files', 'ignores', 'basePath'];
const CONFIG_KEYS = [
  ...SCOPING_KEYS,
  ...['name', 'rules', 'plugins', 'settings', 'processor', 'language', 'languageOptions', 'linterOptions'],
];

export function toRequest(args: unknown[]): Request {
  return { ...readArguments(args), flags: {}, reach: {} };
}

export function readReach(given: unknown): Request['reach'] {
  const isReach = (item: unknown): item is string =>
    typeof item === 'string' && (REACHES.includes(item) || /^(?!!).*[./*]/.test(item));
  const entries =
    typeof given === 'object' && given && !Array.isArray(given) ? Object.entries(given) : [['', null]];
  if (entries.every(([, reach]) => [reach].flat().every(isReach)))
    return Object.fromEntries(entries.map(([name, reach]) => [name, [reach].flat()]));
  throw invalidTest(
    `eslint().reach() was given ${describeValue(given)}.`,
    `Write it like .reach({ house: 'file' }). It takes ${REACHES.join(', ')}, and globs.`,
  );
}

function readArguments(args: unknown[]): Omit<Request, 'flags' | 'reach'> {
  if (args.length === 0) return { kind: 'project', rules: [], configs: [] };
  const configs = args.flat(Infinity).map(checkObject);
  const [first] = configs;
  if (first && args.length === 1 && first === args[0] && !CONFIG_KEYS.some((key) => key in first)) {
    return { kind: 'rules', rules: mergeRules([first]), configs: [] };
  }
  if (configs.some((config) => SCOPING_KEYS.some((key) => key in config))) {
    return { kind: 'configs', rules: [], configs };
  }
  return {
    kind: 'configs',
    rules: mergeRules(configs.map(({ rules = {} }) => checkObject(rules))),
    configs: configs.map(withoutRules).filter((config) => Object.keys(config).length > 0),
  };
}

export function isOn(entry: unknown): boolean {
  const [severity] = [entry].flat();
  return severity !== 0 && severity !== 'off';
}

function withoutRules(config: FlatConfig): FlatConfig {
  return Object.fromEntries(Object.entries(config).filter(([key]) => key !== 'rules' && key !== 'name'));
}

/** As in ESLint, a later bare severity keeps the earlier options. */
function mergeRules(lists: Record<string, unknown>[]): Request['rules'] {
  const merged = new Map<string, { on: boolean; options: unknown[] }>();
  for (const [rule, entry] of lists.flatMap((list) => Object.entries(list))) {
    if (entry === undefined) continue;
    const [severity, ...options] = [entry].flat();
    if (!SEVERITIES.includes(severity)) {
      throw invalid(`eslint() was given ${describeValue(entry)} for the rule "${rule}", not a severity.`);
    }
    merged.set(rule, {
      on: isOn(severity),
      options: options.length > 0 ? options : (merged.get(rule)?.options ?? []),
    });
  }
  return Array.from(merged, ([rule, { on, options }]) => [rule, on ? options : null]);
}

export function checkObject(value: unknown): FlatConfig {
  if (typeof value === 'object' && value !== null && !('then' in value)) return value as FlatConfig;
  throw invalid(`eslint() was given ${describeValue(value)}, not rules or a flat config.`);
}

function invalid(message: string): RatchetError {
  return invalidTest(
    message,
    "Write it like eslint({ 'no-debugger': 'error', eqeqeq: ['error', 'smart'] }).",
  );
}
