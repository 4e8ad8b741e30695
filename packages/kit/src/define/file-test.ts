import { describeValue, invalidTest } from '../base/errors.js';
import type { FilePattern } from '../files/patterns.js';
import type { Adapter } from './adapter.js';
import type { FileDefinition } from './definition.js';
import { Test } from './test.js';

export type FilePatterns = readonly (FilePattern | readonly FilePattern[])[];

/** A test that records issues per file, as an adapter finds them. */
export class FileTest<Options = unknown> extends Test<FileDefinition<Options>> {
  constructor(adapter: Adapter<Options>, options: Options) {
    super({
      kind: 'issues',
      adapter,
      options,
      include: [],
      exclude: [],
      forbidSwaps: false,
      only: false,
      skip: false,
    });
  }

  /** Globs, relative to the config file, or RegExps. Calls add up. */
  include(...patterns: FilePatterns): this {
    this.definition.include.push(...checkPatterns('include', patterns));
    return this;
  }

  exclude(...patterns: FilePatterns): this {
    this.definition.exclude.push(...checkPatterns('exclude', patterns));
    return this;
  }

  /** Checks each workspace package in its own folder, with its own config and its own version of the tool. */
  perPackage(): this {
    this.definition.perPackage = true;
    return this;
  }

  /** Fails when an issue is fixed and another with the same text appears elsewhere in its file. */
  forbidSwaps(): this {
    this.definition.forbidSwaps = true;
    return this;
  }

  /** Fails when an issue that states a size, such as a complexity or a count of lines, states a greater one. */
  forbidGrowth(): this {
    this.definition.forbidGrowth = true;
    return this;
  }

  /** For a type test: under the guard, fails when a recorded error went away only through a new `any`, `!` or cast. */
  forbidSilencing(): this {
    const { escapes, name } = this.definition.adapter;
    if (!escapes) {
      throw invalidTest(
        `.forbidSilencing() is for type tests, and ${name} is none.`,
        'Put it on a test of types, like typescript({ strict: true }).forbidSilencing().',
      );
    }
    this.definition.forbidSilencing = true;
    return this;
  }

  /** A count to get down to, or a predicate. By default the goal is no issues. */
  goal(goal: NonNullable<FileDefinition['goal']>): this {
    this.definition.goal = goal;
    return this;
  }

  /** Replaces the ratchet's own comparison. */
  constraint(constraint: NonNullable<FileDefinition['constraint']>): this {
    this.definition.constraint = constraint;
    return this;
  }
}

export function checkPatterns(method: string, patterns: FilePatterns): FilePattern[] {
  return (patterns as unknown[]).flat(Infinity).map((pattern) => {
    if (typeof pattern === 'string' || pattern instanceof RegExp) return pattern;
    throw invalidTest(
      `.${method}() was given ${describeValue(pattern)}.`,
      `Give it globs or RegExps, like .${method}('src/**/*.ts').`,
    );
  });
}
