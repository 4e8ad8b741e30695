import { askTree, compareIssues } from '@betterest/core';
import type { BaseReview, ChangeSinceBase, FixedIssue, JudgeContext, TestSummary } from '@betterest/core';
import { compareRecords, countIssues, issuesEntry, type IssuesEntry } from '@betterest/results';
import type { BaseRecord } from './base-record.js';
import type { ReviewedRun } from './review-base.js';

type Lost = Pick<ChangeSinceBase, 'fixed' | 'notMeasured' | 'outOfScope'>;

const NOTHING_LOST: Lost = { fixed: [], notMeasured: 0, outOfScope: 0 };

/** Adds what the branch has recorded since its base to what this run has found since the record. */
export function changesSince(
  base: BaseRecord,
  /** With the record as the run found it. */
  run: ReviewedRun,
  { loosened, guard }: BaseReview,
  context: JudgeContext,
): ChangeSinceBase[] {
  return run.summaries.flatMap((summary) => {
    const { name: test, now } = summary;
    const before = base.results.tests.get(test);
    if (before?.kind !== summary.kind || now === undefined) return [];
    const lost = before.kind === 'issues' ? lostRows(summary, before, base, run, context) : NOTHING_LOST;
    const hidden = (guard?.hidden ?? []).flatMap((it) => (it.test === test && it.issue) || []);
    const all = [...lost.fixed, ...summary.fixed];
    const fixed = without(all, hidden);
    const grown = loosened.filter((it) => it.test === test && it.issue);
    const accepted = grown.filter(({ reason }) => reason !== undefined).length;
    return {
      test,
      before: before.kind === 'issues' ? countIssues(before) : before.value,
      now,
      fixed,
      added: grown.length - accepted + (summary.status === 'worse' ? summary.added.length : 0),
      accepted,
      silenced: all.length - fixed.length,
      notMeasured: lost.notMeasured + summary.notMeasured.length,
      outOfScope: lost.outOfScope + summary.outOfScopeCount,
    };
  });
}

/** The judge is asked about the rows that the record has lost, as if they had only just gone. */
function lostRows(
  { name }: TestSummary,
  before: IssuesEntry,
  base: BaseRecord,
  run: ReviewedRun,
  context: JudgeContext,
): Lost {
  const [now, measured] = [run.record.tests.get(name), run.measured.get(name)];
  const definition = run.tests.find((test) => test.name === name)?.definition;
  if (now?.kind !== 'issues' || measured?.kind !== 'issues' || definition?.kind !== 'issues')
    return NOTHING_LOST;
  const format = base.results.format === run.record.format ? run.record.format : null;
  const { lost } = compareRecords(format, before, now, askTree(context));
  if (lost.length === 0) return NOTHING_LOST;
  const files = new Map(Array.from(measured.files, ([path, file]) => [path, { ...file, issues: [] }]));
  const { fixed, notMeasured, outOfScope, onDisk } = compareIssues(
    definition,
    issuesEntry(lost),
    { ...measured, files },
    context,
  );
  return {
    fixed: fixed.map(({ path, issue }) => ({ ...issue, path: onDisk(path) })),
    notMeasured: notMeasured.length,
    outOfScope: outOfScope.size,
  };
}

/** Leaves out one row for each of these issues: one with its message, or else any of its file and rule. */
function without(rows: FixedIssue[], issues: FixedIssue[]): FixedIssue[] {
  const left = [...rows];
  for (const { path, rule, message } of issues) {
    const alike = left.filter((row) => row.path === path && row.rule === rule);
    const row = alike.find((it) => it.message === message) ?? alike[0];
    if (row) left.splice(left.indexOf(row), 1);
  }
  return left;
}
