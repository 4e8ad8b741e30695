import type { Comparison } from '@betterest/constraints';
import { describeValue, RatchetError, ValueTest, type MaybePromise, type ValueRun } from '@betterest/core';

export interface BettererTestOptions<Value = unknown, Stored = Value> {
  test(run: ValueRun): MaybePromise<Value>;
  constraint(result: Value, expected: Value): MaybePromise<Comparison>;
  goal?: Value | ((result: Value) => MaybePromise<boolean>);
  deadline?: Date | string;
  serialiser?: {
    serialise(value: Value, resultsPath: string): Stored;
    deserialise(stored: Stored, resultsPath: string): Value;
  };
  printer?(stored: Stored): MaybePromise<string>;
}

/** A test that records one value. */
export class BettererTest<Value = unknown, Stored = Value> extends ValueTest<Value> {
  constructor(readonly config: BettererTestOptions<Value, Stored>) {
    for (const part of ['test', 'constraint'] as const) {
      if (typeof config?.[part] === 'function') continue;
      throw new RatchetError(
        'CONFIG_INVALID',
        `A test needs a "${part}" function, but has ${describeValue(config?.[part])}.`,
        {
          hint: 'Write it like { test: () => 42, constraint: smaller }.',
        },
      );
    }
    const { serialiser } = config;
    super({
      measure: (run) => config.test(run),
      constraint: (result, expected) => config.constraint(result, expected),
      goal: config.goal,
      serialise: serialiser?.serialise.bind(serialiser),
      deserialise:
        serialiser && ((stored, resultsPath) => serialiser.deserialise(stored as Stored, resultsPath)),
      print: config.printer && (async (stored) => (await config.printer?.(stored as Stored)) ?? ''),
    });
    if (config.deadline != null) this.deadline(config.deadline);
  }
}
