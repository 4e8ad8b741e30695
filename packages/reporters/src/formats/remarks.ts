import type { BaseReview, Hidden, Loosening, RunSummary, TestSummary } from '@betterest/core';
import { describeUnmeasured, dropCommand } from '../not-measured.js';
import { changedSince, describeChange } from '../since-base.js';
import { fromTo, INHERITED_WORDS, servicePath, statusWords } from '../wording.js';

/** One thing that a reader of the run should know about a test. */
export interface Remark {
  test: string;
  /** An error is a reason why the run fails. */
  level: 'error' | 'warning' | 'notice';
  /** `issue` is one that this run found; `base` comes from comparing records, and `change` sums that up. */
  about: 'test' | 'issue' | 'base' | 'change';
  message: string;
  place?: Place | undefined;
  rule?: string | undefined;
  help?: string | undefined;
}

/** Its path is absolute. */
export type Place = { path: string } & {
  [Key in 'line' | 'column' | 'endLine' | 'endColumn']?: number | undefined;
};

/** All that the run has to say, so that every format says the same. */
export function remarksOn(summary: RunSummary): Remark[] {
  const { base, tests } = summary;
  const remarks = [
    ...aboutRun(summary),
    ...tests.flatMap((test) => [...aboutTest(test, summary), ...aboutIssues(test)]),
  ];
  return base ? [...noteInherited([...remarks, ...aboutBase(base)], base), ...aboutGuard(base)] : remarks;
}

/** `path:line:column`, as far as they are known. */
export function locate(summary: RunSummary, { path, line, column }: Place): string {
  return [servicePath(summary, path), line, column].filter((part) => part !== undefined).join(':');
}

export function remarkLine(summary: RunSummary, { place, message, rule }: Remark): string {
  return [place && locate(summary, place), message, rule && `(${rule})`].filter(Boolean).join(' ');
}

/** A run that broke, or could not write its record, is nobody's test, so it goes under the file's name. */
function aboutRun(summary: RunSummary): Remark[] {
  if (!summary.failure) return [];
  const message = [summary.failure.message, summary.failure.hint].filter(Boolean).join('\n');
  return [{ test: servicePath(summary, summary.resultsPath), level: 'error', about: 'test', message }];
}

function aboutTest(test: TestSummary, { repositoryRoot, cwd }: RunSummary): Remark[] {
  const say = (level: Remark['level'], message: string, extra?: Partial<Remark>): Remark => {
    return { test: test.name, level, about: 'test', message, ...extra };
  };
  const problem = describeProblem(test);
  const late = `Its deadline, ${test.deadline?.slice(0, 10)}, has passed with the goal unmet.`;
  return [
    problem && say('error', problem, test.problem === 'worse' ? { help: test.help } : {}),
    test.expired && say(test.problem === 'expired' ? 'error' : 'warning', late),
    test.status === 'obsolete' &&
      say('warning', 'It is not in the config. Run "betterer remove TEST" to drop its record.'),
    ...describeUnmeasured(test, repositoryRoot ?? cwd).map((text) =>
      say('warning', `${text} To drop those rows, run "${dropCommand(test)}".`),
    ),
    ...test.notices.map((notice) => say('notice', notice)),
    ...test.outOfScope.map((path) => say('warning', 'The test no longer covers it.', { place: { path } })),
  ].filter((remark) => typeof remark === 'object');
}

function describeProblem(test: TestSummary): string | undefined {
  const { problem, failure } = test;
  const change = fromTo(test);
  const outcome = `It ${statusWords(test)}${change && ` (${change})`}`;
  if (problem === 'failed') {
    return ['It could not be measured.', failure?.message, failure?.hint].filter(Boolean).join('\n');
  }
  if (problem === 'worse') {
    return `${outcome}. Fix that, or record why it stays with "betterer accept --reason".`;
  }
  if (problem !== 'unrecorded') return undefined;
  return `${outcome}. The record is out of date: run "betterer" and commit the results file.`;
}

function aboutIssues(test: TestSummary): Remark[] {
  const common = { test: test.name, about: 'issue' } as const;
  // A new test's issues are its starting point, and nobody's regression.
  const added = test.status === 'new' ? [] : test.added.filter(({ isEffect }) => !isEffect);
  return [
    ...added.map((issue): Remark => {
      const level = test.problem === 'worse' ? 'error' : 'warning';
      return { ...common, level, message: issue.message, place: issue, rule: issue.rule, help: test.help };
    }),
    ...test.accepted.map((issue): Remark => {
      const message = `${issue.message}\nAccepted${issue.reason ? `: ${issue.reason}` : '.'}`;
      return { ...common, level: 'notice', message, place: issue, rule: issue.rule };
    }),
  ];
}

function aboutBase(base: BaseReview): Remark[] {
  const { ref, loosened, removedTests, outOfScope } = base;
  const warning = { about: 'base', level: 'warning' } as const;
  return [
    ...changedSince(base).map((change): Remark => {
      return {
        test: change.test,
        about: 'change',
        level: 'notice',
        message: `${describeChange(change, ref)}.`,
      };
    }),
    ...loosened.map((loosening) => aboutLoosening(ref, loosening)),
    ...removedTests.map((test) => ({ ...warning, test, message: `It was removed since ${ref}.` })),
    ...outOfScope.map(({ test, path }) => {
      return { ...warning, test, place: { path }, message: `It left the test's scope since ${ref}.` };
    }),
  ];
}

function aboutLoosening(ref: string, { test, reason, issue, ...values }: Loosening): Remark {
  const what = issue ? issue.message : `Its record got worse (${fromTo(values)}).`;
  const why = reason
    ? `Accepted since ${ref}: ${reason}`
    : `Recorded since ${ref} without a reason. Give one with "betterer accept --reason".`;
  const level = reason ? 'notice' : 'error';
  return { test, about: 'base', level, message: `${what}\n${why}`, place: issue, rule: issue?.rule };
}

function aboutGuard({ ref, guard }: BaseReview): Remark[] {
  return [
    ...(guard?.hidden ?? []).map((hidden) => aboutHidden(ref, hidden)),
    ...(guard?.suppressed ?? []).map(({ test, path, line, reason }): Remark => {
      const message = `Suppressed since ${ref}: ${reason}`;
      return { test, about: 'base', level: 'notice', place: { path, line }, message };
    }),
  ];
}

/** Adds a line to each issue that the base's code has too. */
function noteInherited(remarks: Remark[], { ref, inherited }: BaseReview): Remark[] {
  const keyOf = (test: string, { path, line, column }: Place, rule = ''): string =>
    JSON.stringify([test, path, line, column, rule]);
  const causes = new Map(inherited.map(({ test, issue, cause }) => [keyOf(test, issue, issue.rule), cause]));
  return remarks.map((remark) => {
    const cause = remark.place && causes.get(keyOf(remark.test, remark.place, remark.rule));
    if (!cause) return remark;
    const note = `Inherited from ${ref}. ${INHERITED_WORDS[cause]} To record only what is inherited: "betterer accept --base ${ref} --inherited --reason".`;
    return { ...remark, message: `${remark.message}\n${note}` };
  });
}

function aboutHidden(
  ref: string,
  { test, cause, reason, issue, failure, escapes, ...values }: Hidden,
): Remark {
  const found = issue ? issue.message : `It got worse (${fromTo(values)}).`;
  const what = failure
    ? `The base's yardstick cannot be run now: ${failure.message}\nNobody knows what is hidden by ${cause}.`
    : `${found}\n${escapes ? 'Silenced' : 'Hidden'} by ${cause}.`;
  const why =
    reason === undefined
      ? `Fix that, or give a reason with "betterer accept --base ${ref} --reason".`
      : `Accepted since ${ref}: ${reason}`;
  const level = reason === undefined ? 'error' : 'notice';
  return { test, about: 'base', level, message: `${what}\n${why}`, place: issue, rule: issue?.rule };
}
