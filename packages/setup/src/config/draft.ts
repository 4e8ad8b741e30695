import { dirname, isAbsolute } from 'node:path';
import { absolutePath, relativePath, selector, type FileTest } from '@betterest/kit';
import { tests } from '@betterest/catalogue';
import type { Ratchet } from '../project/ratchet.js';

export type Options = Record<string, string | number | boolean | string[]>;
export type Argument = string | RegExp | Options | Options[];

/** A test that is not in a config yet. It can be measured, and printed as code. */
export interface Draft {
  name: string;
  /** The function that makes it, as `betterest` exports it. */
  builder: string;
  args: Argument[];
  /** Relative to the config. */
  include: string[];
  exclude: string[];
  /** For `eslint().flags()`. */
  flags?: string[];
  perPackage?: boolean;
  forbidGrowth?: boolean;
  /** These two are for type tests. */
  alsoWithout?: string[] | undefined;
  forbidSilencing?: boolean;
  help?: string | undefined;
}

const METHODS = [
  'flags',
  'alsoWithout',
  'include',
  'exclude',
  'perPackage',
  'forbidGrowth',
  'forbidSilencing',
  'help',
] as const;

export function buildTest(draft: Draft): FileTest {
  const build = Reflect.get(tests, draft.builder) as (...args: Argument[]) => FileTest;
  return chainOf(draft).reduce<FileTest>(
    (test, [method, words]) => Reflect.apply(Reflect.get(test, method), test, words),
    build(...draft.args),
  );
}

/** The methods that follow the builder's call, with their arguments. */
export function chainOf(draft: Draft): [string, string[]][] {
  return METHODS.flatMap<[string, string[]]>((method) => {
    const value = draft[method] ?? false;
    const words = typeof value === 'boolean' ? [] : [value].flat();
    return value === true || words.some(Boolean) ? [[method, words]] : [];
  });
}

/** A config holds the very words that its tests look for. */
export function withoutConfig(draft: Draft, { configPath }: Ratchet): Draft {
  const folder = dirname(configPath);
  const isCovered = draft.include.length > 0 && selector(folder, draft.include, draft.exclude)(configPath);
  return isCovered ? { ...draft, exclude: [...draft.exclude, relativePath(folder, configPath)] } : draft;
}

/** A path as a config names it, like `./tsconfig.json`. */
export function pathFor({ configPath }: Ratchet, path: string): string {
  const relative = relativePath(dirname(configPath), path);
  return relative.startsWith('../') ? relative : `./${relative}`;
}

/** A folder, or a glob in it, as the config names it. */
export function globFor({ configPath }: Ratchet, folder: string, glob = '.'): string {
  const [, negation = '', rest = ''] = /^(!(?!\())?(.*)$/s.exec(glob) ?? [];
  const [, climb = '', tail = ''] = /^((?:\.\.?(?:\/|$))*)(.*)$/s.exec(rest) ?? [];
  const base = isAbsolute(tail) ? '' : relativePath(dirname(configPath), absolutePath(folder, climb));
  const path = isAbsolute(tail) ? relativePath(dirname(configPath), tail) : tail;
  // A name without glob characters is matched as it is, so it needs no escapes.
  const prefix = /[*?[{]/.test(path) ? base.replace(/[*?[\]{}!]/g, '\\$&') : base;
  return negation + ([prefix, path].filter(Boolean).join('/') || '.');
}
