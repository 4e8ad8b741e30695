import { describeValue, invalidTest, RatchetError } from '@betterest/kit';

export interface TypeScriptOptions {
  /** Without it, the nearest tsconfig.json upwards. */
  tsconfigPath: string | undefined;
  /** As a tsconfig's `compilerOptions` would spell them. */
  extraOptions: Record<string, unknown>;
  /** The names of those that a second check leaves out. */
  alsoWithout?: string[];
  /** What the test counts, if not the compiler's errors. */
  search?: Search;
  /** For `deprecated`: whose names count. */
  packages?: string[] | undefined;
}

/** What can be looked for in a program beside its errors. It is the rule of what is found. */
export type Search = 'deprecated' | 'inferred-any';

/** The path may be left out, before the options too. */
export function checkArguments(test: string, first: unknown, second: unknown): TypeScriptOptions {
  const [tsconfigPath, extraOptions = {}] =
    isObject(first) && second === undefined ? [undefined, first] : [first, second];
  const refuse = (value: unknown, expected: string): RatchetError =>
    invalidTest(
      `${test}() was given "${describeValue(value)}", not ${expected}.`,
      `Write it like ${test}('./tsconfig.json', { strict: true }).`,
    );
  if (tsconfigPath !== undefined && (typeof tsconfigPath !== 'string' || !tsconfigPath))
    throw refuse(tsconfigPath, 'the path of a tsconfig');
  if (!isObject(extraOptions)) throw refuse(extraOptions, 'an object of compiler options');
  return { tsconfigPath, extraOptions };
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
