import { remember } from '../base/remember.js';
import type { Context, Task } from './adapter.js';
import type { Definition } from './definition.js';

/** A test, or one package of it, with the files that it has checked. */
export type TestPart<Options = unknown> = Pick<Task<Options>, 'root' | 'options' | 'package' | 'files'>;

export interface FinishedTest<Options = unknown> extends TestPart<Options> {
  /** Absolute globs. A RegExp is left out, since no config takes one. */
  include: string[];
  /** These also name the packages that still have issues. */
  exclude: string[];
}

export interface Graduating<Options> {
  /**
   * Says what the project's own configs lack of a test, by asking the tool where it can. It is asked again after the
   * edit, and must then find nothing lacking.
   */
  graduate?(test: FinishedTest<Options>, context: Context): Promise<Graduation<Options>[]>;
  /** True for a test that no config could enforce, though the adapter's others graduate. */
  neverGraduates?(options: Options): boolean;
}

export interface Graduation<Options = unknown> {
  /** One of the project's configs. It need not exist. */
  path: string;
  /** The test's files that it governs. */
  files: string[];
  lacks: Setting[];
  /** The settings leave the excluded files alone. */
  sparesExcluded?: boolean;
  /** A test that runs the tool with this config, and adds nothing. */
  check: { root: string; options: Options };
  /** New issues, a line of code each, which that check must report when they stand at the end of these files. */
  samples?: { path: string; code: string }[];
  /** What the user should know once it is done. */
  notes?: string[];
  /** The arguments of a `betterer add` that would go one step further. */
  next?: string[] | undefined;
}

export interface Setting {
  /** From the top of the config. */
  keys: string[];
  /** JSON data. A severity alone keeps the options that the config has for that rule. */
  value: unknown;
  /** The keys name a list, and the value goes to its end. */
  isItem?: boolean;
}

/** Whether a resolved setting has all of a wanted one. Tools fill in defaults, so it may have more. */
export function hasSetting(resolved: unknown, wanted: unknown): boolean {
  if (typeof wanted !== 'object' || wanted === null) return resolved === wanted;
  if (typeof resolved !== 'object' || resolved === null) return false;
  return Object.entries(wanted).every(([key, part]) => hasSetting(Reflect.get(resolved, key), part));
}

/** Files by the config that governs them. */
export function byConfig(files: string[], configOf: (path: string) => string): [string, string[]][] {
  const groups = new Map<string, string[]>();
  for (const path of files) remember(groups, configOf(path), () => []).push(path);
  return [...groups];
}

export function canGraduate(definition: Definition | undefined): boolean {
  if (definition?.kind !== 'issues') return false;
  return (
    definition.adapter.graduate !== undefined && !definition.adapter.neverGraduates?.(definition.options)
  );
}
