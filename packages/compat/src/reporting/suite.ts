import { changedTests, type Outcome, type RunStart, type TestSummary } from '@betterest/core';
import type { Results } from '@betterest/results';
import { BettererError } from '../helpers/errors.js';
import { printingLogger } from '../helpers/logger.js';
import type {
  BettererRun,
  BettererRunSummary,
  BettererSuite,
  BettererSuiteSummary,
} from '../types/summaries.js';
import { toError, toRunSummary } from './run-summary.js';
import { serialisedForm } from './stored-forms.js';

/** One run of all the tests, in Betterer's shapes. */
export class Suite {
  readonly shown: BettererSuite;

  constructor(
    private readonly start: RunStart,
    /** The record at start-up. */
    private readonly baseline: Results,
    filePaths: readonly string[],
  ) {
    this.shown = { filePaths, runs: start.tests.map(({ name }) => this.runOf(name)) };
  }

  async summarise(outcome: Outcome): Promise<BettererSuiteSummary> {
    const { tests, mode, failure } = outcome.summary;
    const all: BettererRunSummary[] = [];
    for (const test of tests) {
      const isIt = ({ name }: { name: string }): boolean => name === test.name;
      const run = this.shown.runs.find(isIt) ?? this.runOf(test.name);
      const definition = this.start.tests.find(isIt)?.definition;
      all.push(
        await toRunSummary({ test, run, definition, baseline: this.baseline.tests.get(test.name) }, outcome),
      );
    }
    const runSummaries = all.filter(({ isObsolete }) => !isObsolete);
    const where = (isListed: (run: BettererRunSummary) => boolean): BettererRunSummary[] =>
      runSummaries.filter(isListed);
    // `ci` judges issues, so a row that only moved is no change there.
    const rewritten = mode === 'ci' ? [] : changedTests(outcome.record.results, outcome.next);
    const isChanged = ({ name, problem }: TestSummary): boolean =>
      problem === 'worse' || problem === 'unrecorded' || rewritten.includes(name);
    return {
      ...this.shown,
      runSummaries,
      better: where((run) => run.isBetter),
      completed: where((run) => run.isComplete),
      expired: where((run) => run.isExpired),
      failed: where((run) => run.isFailed),
      new: where((run) => run.isNew && !run.isComplete),
      ran: where((run) => !run.isSkipped && !run.isFailed),
      same: where((run) => run.isSame),
      skipped: where((run) => run.isSkipped),
      updated: where((run) => run.isUpdated),
      worse: where((run) => run.isWorse),
      obsolete: all.filter((run) => run.isObsolete && !run.isRemoved),
      removed: all.filter((run) => run.isRemoved),
      changed: tests.filter(isChanged).map(({ name }) => name),
      error: failure ? toError(failure) : errorOf(tests),
    };
  }

  private runOf(name: string): BettererRun {
    const { tests, selected, record, files } = this.start;
    const test = tests.find((it) => it.name === name);
    const isSelected = selected.some((it) => it.name === name);
    const expected = serialisedForm(record.results.tests.get(name));
    return {
      name,
      filePaths: test?.definition?.kind === 'issues' ? [...(files.get(name) ?? [])] : null,
      baseline: serialisedForm(this.baseline.tests.get(name)),
      expected,
      isNew: isSelected && expected === null,
      isSkipped: test !== undefined && !isSelected,
      isObsolete: test === undefined,
      isRemoved: false,
      logger: printingLogger,
    };
  }
}

const PROBLEMS = {
  failed: 'could not be measured',
  worse: 'got worse',
  unrecorded: 'is not recorded',
  expired: 'has passed its deadline',
};

function errorOf(tests: TestSummary[]): Error | null {
  const lines = tests.flatMap(({ name, problem }) => (problem ? `"${name}" ${PROBLEMS[problem]}.` : []));
  return lines.length > 0 ? new BettererError(lines.join('\n')) : null;
}
