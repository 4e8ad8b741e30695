import { describeValue, invalidTest } from '../base/errors.js';
import type { Definition } from './definition.js';

const DAY_MS = 86_400_000;

/** The last moment that is in time. A date without a time of day lasts until that day ends, in UTC. */
export function endOfDeadline(deadline: Date): number {
  const time = deadline.getTime();
  return time % DAY_MS === 0 ? time + DAY_MS - 1 : time;
}

/** What file tests and value tests have in common. Every method returns the test, for chaining. */
export abstract class Test<Of extends Definition = Definition> {
  constructor(readonly definition: Of) {}

  /** Runs only the tests that are marked like this. */
  only(): this {
    this.definition.only = true;
    return this;
  }

  /** Leaves the test out, keeping its record. */
  skip(): this {
    this.definition.skip = true;
    return this;
  }

  /** The date by which the goal should be met. */
  deadline(deadline: Date | string): this {
    const date = new Date(deadline);
    if (Number.isNaN(date.getTime())) {
      throw invalidTest(
        `The deadline "${describeValue(deadline)}" is not a date.`,
        "Write it like .deadline('2030-12-31').",
      );
    }
    this.definition.deadline = date;
    return this;
  }

  /** Advice that is shown with the test's new issues. */
  help(text: string): this {
    this.definition.help = text;
    return this;
  }

  /** Asks for the findings to be cached. Built-in tests are without being asked, and values never are. */
  cache(strategy?: string): this;
  cache(): this {
    return this;
  }

  get isOnly(): boolean {
    return this.definition.only;
  }

  get isSkipped(): boolean {
    return this.definition.skip;
  }
}
