import { countIssues, type Entry, type Results } from '@betterest/results';
import { canGraduate, endOfDeadline, toFailure } from '@betterest/kit';
import { contain } from '../faults/contain.js';
import type { LoadedTest } from '../load/load-tests.js';
import type { Measured } from '../findings/measured.js';
import type { RecordFile } from '../store/record-file.js';
import type { Problem, TestSummary } from './summary.js';
import { listModules } from './ask-tree.js';
import { explainIssues } from './explain-issues.js';
import { judgeIssues } from './judge-issues.js';
import { judgeValue } from './judge-value.js';
import type { JudgeContext } from './policy.js';
import type { Judgement } from './judgement.js';

export interface Verdict {
  tests: TestSummary[];
  /** The record as it should be after this run. */
  next: Results;
}

/** Step three of a run. It writes nothing. A test without a measurement was skipped. */
export async function judge(
  tests: LoadedTest[],
  record: RecordFile,
  measured: ReadonlyMap<string, Measured>,
  context: JudgeContext,
): Promise<Verdict> {
  const verdict: Verdict = { tests: [], next: { format: context.format, tests: new Map() } };
  const conclude = (
    name: string,
    test: LoadedTest | undefined,
    { facts, listExisting, next }: Judgement,
  ): void => {
    const summary = summarise(name, test, record.results.tests.get(name), facts);
    let existing: TestSummary['existing'] | undefined;
    verdict.tests.push({
      ...summary,
      problem: problemOf(summary, record, context),
      get existing() {
        return (existing ??= listExisting?.() ?? []);
      },
    });
    if (next) verdict.next.tests.set(name, next);
  };
  for (const test of tests) {
    const { name } = test;
    conclude(name, test, await rule(test, record.results.tests.get(name), measured.get(name), context));
  }
  const configured = new Set(tests.map(({ name }) => name));
  for (const [name, entry] of record.results.tests) {
    if (configured.has(name)) continue;
    const drops = context.policy.update === true && !context.policy.isFiltered;
    conclude(name, undefined, {
      facts: { status: drops ? 'removed' : 'obsolete' },
      next: drops ? undefined : entry,
    });
  }
  return verdict;
}

async function rule(
  { name, root, definition }: LoadedTest,
  entry: Entry | undefined,
  measured: Measured | undefined,
  context: JudgeContext,
): Promise<Judgement> {
  if (!measured) return { facts: { status: 'skipped' }, next: entry };
  if (measured.kind === 'failed')
    return { facts: { status: 'failed', failure: measured.failure }, next: entry };
  try {
    // Constraints and goals are the user's code too.
    return await contain([name], context.settings, async () => {
      if (definition?.kind === 'issues' && measured.kind === 'issues') {
        await listModules(entry, context);
        const judgement = await judgeIssues(definition, entry, measured, context);
        return explainIssues(judgement, definition, root, context);
      }
      if (definition?.kind === 'value' && measured.kind === 'value')
        return judgeValue(definition, entry, measured, context);
      throw new TypeError('The measurement is of another kind of test.');
    });
  } catch (error) {
    return { facts: { status: 'failed', failure: toFailure(error) }, next: entry };
  }
}

function summarise(
  name: string,
  test: LoadedTest | undefined,
  entry: Entry | undefined,
  facts: Judgement['facts'],
): Omit<TestSummary, 'existing'> {
  const { definition, notice = [] } = test ?? {};
  const { deadline, help, kind } = definition ?? {};
  return {
    name,
    kind: kind ?? entry?.kind ?? 'value',
    problem: null,
    before: entry?.kind === 'issues' ? countIssues(entry) : entry?.value,
    now: undefined,
    added: [],
    accepted: [],
    fixed: [],
    outOfScope: [],
    outOfScopeCount: 0,
    notMeasured: [],
    goalMet: false,
    canGraduate: facts.now === 0 && canGraduate(definition),
    deadline: deadline?.toISOString(),
    expired: facts.goalMet === false && deadline !== undefined && endOfDeadline(deadline) <= Date.now(),
    help,
    ...facts,
    notices: [notice, facts.notices ?? []].flat(),
  };
}

function problemOf(
  test: Omit<TestSummary, 'existing'>,
  record: RecordFile,
  { policy }: JudgeContext,
): Problem | null {
  if (test.status === 'failed' || test.status === 'worse') return test.status;
  // Betterer drops a test from its file once the goal is met, and writes no file if that leaves none.
  const isDroppedByBetterer = test.goalMet && (record.results.format === 'v2' || !record.text);
  const isUnrecorded =
    (test.status === 'new' && !isDroppedByBetterer) ||
    (test.status === 'better' && !policy.allowBetter) ||
    test.outOfScope.length > 0;
  if (policy.mode === 'ci' && isUnrecorded) return 'unrecorded';
  return test.expired && policy.strictDeadlines ? 'expired' : null;
}
