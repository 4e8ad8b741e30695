import type { Comparison } from '@betterest/constraints';
import { checkPatterns, describeValue, invalidTest, selector, ValueTest } from '@betterest/kit';
import type { FilePattern, FilePatterns, MaybePromise, ValueDefinition, ValueRun } from '@betterest/kit';
import {
  createLogger,
  logLines,
  printingLogger,
  type BettererLog,
  type BettererLogger,
} from '../helpers/logger.js';
import type { BettererDelta, BettererDiff, BettererResult, BettererRun } from '../types/summaries.js';
import { BettererFileResolver, usingResolver } from './resolver.js';

export interface BettererSerialiser<Value, Stored = Value> {
  serialise(value: Value, resultsPath: string): Stored;
  deserialise(stored: Stored, resultsPath: string): Value;
}

export interface BettererTestOptions<Value = unknown, Stored = Value, Diff = unknown> {
  test(run: BettererRun & { root: string }): MaybePromise<Value>;
  constraint(result: Value, expected: Value): MaybePromise<Comparison>;
  goal?: Value | ((result: Value) => MaybePromise<boolean>);
  deadline?: Date | string | undefined;
  serialiser?: BettererSerialiser<Value, Stored>;
  /** Says what changed, when the test is better or worse. */
  differ?(this: { logger: BettererLogger }, expected: Value, result: Value): MaybePromise<BettererDiff<Diff>>;
  /** The JSON text to store in a V2 file. */
  printer?(stored: Stored): MaybePromise<string>;
  progress?(baseline: Value | null, result: Value | null): MaybePromise<BettererDelta | null>;
}

/** A test that records one value. */
export class BettererTest<Value = unknown, Stored = Value, Diff = unknown> extends ValueTest<Value> {
  readonly #options: BettererTestOptions<Value, Stored, Diff>;

  constructor(options: BettererTestOptions<Value, Stored, Diff>) {
    checkOptions(options);
    const { serialiser, printer, progress, goal } = options;
    super({
      measure: measurer(options),
      constraint: (result, expected) => options.constraint(result, expected),
      goal,
      serialise: serialiser?.serialise.bind(serialiser),
      deserialise: serialiser && ((stored, path) => serialiser.deserialise(stored as Stored, path)),
      print: printer ? (stored) => printer.call(options, stored as Stored) : undefined,
      describeChange: options.differ ? (expected, result) => this.#describe(expected, result) : undefined,
    });
    this.#options = options;
    extensions.set(this.definition, { progress: progress?.bind(options) as never });
    if (options.deadline != null) this.deadline(options.deadline);
  }

  /** The options, with what the chained methods have changed. */
  get config(): BettererTestOptions<Value, Stored, Diff> {
    const { constraint, goal, deadline } = this.definition;
    return { ...this.#options, constraint, goal: goal as Value, deadline };
  }

  async #describe(expected: Value, result: Value): Promise<string[]> {
    const logged: BettererLog[] = [];
    const given = await this.#options.differ?.call(
      { logger: createLogger((log) => logged.push(log)) },
      expected,
      result,
    );
    const logs = [...(given?.logs ?? []), ...logged];
    const extension = extensions.get(this.definition);
    if (extension) extension.lastDiff = { diff: given?.diff ?? null, logs };
    return logs.flatMap(logLines);
  }
}

function measurer<Value>(
  options: Pick<BettererTestOptions<Value>, 'test'>,
): ValueDefinition<Value>['measure'] {
  let baseline: BettererResult | null | undefined;
  return (run: ValueRun) => {
    if (baseline === undefined) baseline = run.expected;
    const flags = { isNew: run.expected === null, isSkipped: false, isObsolete: false, isRemoved: false };
    return options.test({ ...run, ...flags, baseline, filePaths: null, logger: printingLogger });
  };
}

function checkOptions(
  options: Partial<Record<'test' | 'constraint' | 'serialiser', unknown>> | undefined,
): void {
  const serialiser = options?.serialiser as Partial<BettererSerialiser<unknown>> | undefined;
  const parts = {
    test: options?.test,
    constraint: options?.constraint,
    ...(serialiser && {
      'serialiser.serialise': serialiser.serialise,
      'serialiser.deserialise': serialiser.deserialise,
    }),
  };
  for (const [name, part] of Object.entries(parts)) {
    if (typeof part === 'function') continue;
    const hint = 'Write it like { test: () => 42, constraint: smaller }.';
    throw invalidTest(`A test needs a "${name}" function, but has ${describeValue(part)}.`, hint);
  }
}

interface Extension {
  progress: ((baseline: unknown, result: unknown) => MaybePromise<BettererDelta | null>) | undefined;
  /** What the test's differ last gave. */
  lastDiff?: BettererDiff;
}

/** The parts of a `BettererTest` that only Betterer's summaries need, by the test's definition. */
export const extensions = new WeakMap<object, Extension>();

/** A test that records one value, and whose run is given the files that it includes. */
export class BettererResolverTest<Value = unknown, Stored = Value, Diff = unknown> extends BettererTest<
  Value,
  Stored,
  Diff
> {
  readonly resolver = new BettererFileResolver();
  readonly #include: FilePattern[] = [];
  readonly #exclude: FilePattern[] = [];

  constructor(options: BettererTestOptions<Value, Stored, Diff>) {
    const test: typeof options.test = (run) => {
      const scope = { root: run.root, selects: selector(run.root, this.#include, this.#exclude) };
      return usingResolver(this.resolver, scope, async () =>
        options.test({ ...run, filePaths: await this.resolver.files() }),
      );
    };
    super(typeof options?.test === 'function' ? { ...options, test } : options);
  }

  include(...patterns: FilePatterns): this {
    this.#include.push(...checkPatterns('include', patterns));
    return this;
  }

  exclude(...patterns: FilePatterns): this {
    this.#exclude.push(...checkPatterns('exclude', patterns));
    return this;
  }
}
