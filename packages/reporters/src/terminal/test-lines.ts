import type { Outcome, ReportedIssue, TestSummary } from '@betterest/core';
import { plural, relativePath, type SourceFile } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import { describeUnmeasured } from '../not-measured.js';

import { changedSince } from '../since-base.js';
import { abridged, type View } from './abridge.js';
import { codeFrame } from './code-frame.js';
import { failureLines } from './failure.js';
import { headline, unchangedLine } from './headlines.js';
import { indented, oneLine, safeLines, type Paint } from './style.js';

interface Page extends View {
  outcome: Outcome;
  causes: Causes;
}

/** Each test's line, then whatever a person has to look at. Old issues are not shown. */
export function testLines(outcome: Outcome, view: View): string[] {
  const { tests, base } = outcome.summary;
  const changed = new Set(changedSince(base).map(({ test }) => test));
  const page = { ...view, outcome, causes: new Causes(tests) };
  const details = new Map(tests.map((test) => [test, detailLines(test, page)]));
  const unchanged = tests.filter(
    (test) => isUnchanged(test) && !changed.has(test.name) && details.get(test)?.length === 0,
  );
  const together = view.showAll || unchanged.length < 2 ? [] : unchanged;
  return [...details].flatMap(([test, lines]) => {
    if (!together.includes(test)) return [headline(test, view.paint, changed.has(test.name)), ...lines];
    return test === together[0] ? [unchangedLine(together, view.paint)] : [];
  });
}

/** Without a `cwd`, the path is shown as it is. */
export function issueLines(
  { path, line, column, rule, message }: Pick<ReportedIssue, 'path' | 'line' | 'column' | 'rule' | 'message'>,
  cwd: string,
  paint: Paint,
  indent = '  ',
): string[] {
  const [first = '', ...rest] = safeLines(message);
  const place = paint('bold', `${oneLine(cwd ? relativePath(cwd, path) : path)}:${line}:${column}`);
  return [
    `${indent}${place}  ${rule ? `${paint('yellow', oneLine(rule))}  ` : ''}${first}`,
    ...rest.map((text) => `${indent}  ${text}`),
  ];
}

/** Why a test could not be measured: in full for the first with that cause, and in one line for the others. */
export function causeLines(test: TestSummary, causes: Causes, paint: Paint): string[] {
  if (!test.failure) return [];
  const first = causes.firstToFailLike(test);
  if (first === test.name) return failureLines(test.failure, paint);
  return [paint('dim', `  As for ${oneLine(first)}: ${safeLines(test.failure.message)[0] ?? ''}`)];
}

function isUnchanged({ status, problem, added, fixed, notMeasured }: TestSummary): boolean {
  return status === 'same' && problem === null && added.length + fixed.length + notMeasured.length === 0;
}

function detailLines(test: TestSummary, page: Page): string[] {
  const { paint, outcome, causes } = page;
  const newIssues = listLines(test, 'new', page);
  const accepted = listLines(test, 'accepted', page);
  const outOfScope = (path: string): string[] => {
    const shown = oneLine(relativePath(outcome.summary.cwd, path));
    return [paint('yellow', `  ${shown} is out of scope: it exists, but the test no longer covers it.`)];
  };
  return [
    ...causeLines(test, causes, paint),
    ...newIssues,
    ...(newIssues.length > 0 && accepted.length > 0 ? [paint('yellow', '  Accepted:')] : []),
    ...accepted,
    ...abridged(test.outOfScope, page, { linesOf: outOfScope }),
    ...abridged(describeUnmeasured(test, outcome.summary.cwd), page, {
      linesOf: (text) => indented(text).map((line) => paint('yellow', line)),
    }),
    ...[...test.notices, ...(test.advice ?? [])].flatMap((notice) => indented(notice)),
    ...(test.status === 'worse' && test.help ? indented(test.help).map((line) => paint('cyan', line)) : []),
    ...(test.expired
      ? [paint('yellow', `  Its deadline, ${test.deadline?.slice(0, 10) ?? ''}, has passed.`)]
      : []),
  ];
}

/** A test's new or accepted issues, but for those that an earlier test has shown. */
function listLines(test: TestSummary, list: 'new' | 'accepted', page: Page): string[] {
  const { paint, outcome, causes } = page;
  const isNew = list === 'new';
  const linesOf = (issue: ReportedIssue): string[] => {
    const names = causes.reporting(list, issue);
    const source = isNew ? tryRead(() => outcome.disk.read(issue.path)) : null;
    return [
      ...issueLines(issue, outcome.summary.cwd, paint),
      ...(source ? codeFrame(source, issue, paint).map((line) => `    ${line}`) : []),
      ...(names.length > 1 ? [`    Reported by: ${oneLine(names.join(', '))}`] : []),
      ...(isNew ? [''] : []),
    ];
  };
  const issues = isNew ? newIssuesOf(test) : test.accepted;
  // These have a list of their own.
  const inherited = new Set(outcome.summary.base?.inherited.map(({ issue }) => issue));
  const listed = issues.filter((issue) => !inherited.has(issue) && (page.showAll || !issue.isEffect));
  const byFirstTest = groupBy(listed, (issue) => causes.reporting(list, issue)[0] ?? test.name);
  const own = byFirstTest.get(test.name) ?? [];
  const elsewhere = [...byFirstTest]
    .filter(([name]) => name !== test.name)
    .map(([name, { length }]) =>
      paint('dim', `  Shares ${plural(length, 'issue')} with ${oneLine(name)}, above.`),
    );
  const lines = [...abridged(own, page, { kindOf: ({ rule }) => oneLine(rule), linesOf }), ...elsewhere];
  if (!isNew || own.length === 0) return lines;
  return ['', ...lines, ...(lines.at(-1) === '' ? [] : [''])];
}

// A custom test may report an issue in a file that does not exist.
function tryRead(read: () => SourceFile | null): SourceFile | null {
  try {
    return read();
  } catch {
    return null;
  }
}

/** Which tests share an issue or a failure, so that it is shown once, under the first of them. */
export class Causes {
  private readonly tests = new Map<string, Set<string>>();

  constructor(tests: TestSummary[]) {
    for (const test of tests) {
      const keys = [
        ...newIssuesOf(test).map((issue) => issueKey('new', issue)),
        ...test.accepted.map((issue) => issueKey('accepted', issue)),
        failureKey(test),
      ];
      for (const key of keys) this.tests.set(key, (this.tests.get(key) ?? new Set<string>()).add(test.name));
    }
  }

  /** The names of the tests that report this issue, in the order of the config. */
  reporting(list: 'new' | 'accepted', issue: ReportedIssue): string[] {
    return [...(this.tests.get(issueKey(list, issue)) ?? [])];
  }

  firstToFailLike(test: TestSummary): string {
    const [first = test.name] = this.tests.get(failureKey(test)) ?? [];
    return first;
  }
}

/** A new test's issues are its starting point, and are not listed. */
export function newIssuesOf({ status, added }: TestSummary): ReportedIssue[] {
  return status === 'worse' ? added : [];
}

function issueKey(list: string, { path, line, column, rule, message }: ReportedIssue): string {
  return JSON.stringify([list, path, line, column, rule, message]);
}

// Two errors with the same words are two causes if they were thrown in different places.
function failureKey({ failure }: TestSummary): string {
  return JSON.stringify([failure?.message, failure?.hint, /^\s+at .*/m.exec(failure?.stack ?? '')?.[0]]);
}
