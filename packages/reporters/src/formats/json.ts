import type { BaseReview, GuardReview, Loosening, RunSummary, TestSummary } from '@betterest/core';
import type { Failure } from '@betterest/kit';
import type { Issue } from '@betterest/results';
import type { Place } from './remarks.js';
import { servicePath } from '../wording.js';

/** It rises when a field is removed or changes its meaning. See docs/reference/reports.md. */
const SHAPE_VERSION = 1;

export function json(summary: RunSummary): string {
  const report = {
    version: SHAPE_VERSION,
    mode: summary.mode,
    exitCode: summary.exitCode,
    resultsFile: servicePath(summary, summary.resultsPath),
    written: summary.written,
    failure: toFailure(summary.failure),
    tests: summary.tests.map((test) => toTest(summary, test)),
    base: summary.base && toBase(summary, summary.base),
  };
  // Every field is always there.
  return `${JSON.stringify(report, (_, value: unknown) => value ?? null, 2)}\n`;
}

function toTest(summary: RunSummary, test: TestSummary): object {
  const { name, kind, status, problem, before, now, goalMet, deadline, expired, help, notices } = test;
  return {
    ...{ name, kind, status, problem, before, now, goalMet, deadline, expired, help, notices },
    failure: toFailure(test.failure),
    added: test.added.map((issue) => toIssue(summary, issue)),
    accepted: test.accepted.map((issue) => toIssue(summary, issue)),
    existing: test.existing.map((issue) => toIssue(summary, issue, issue.recorded.reason)),
    fixed: test.fixed.map((issue) => toIssue(summary, issue)),
    outOfScope: test.outOfScope.map((path) => servicePath(summary, path)),
    notMeasured: test.notMeasured.map((it) => ({
      ...toIssue(summary, it),
      cause: it.cause,
      dropped: it.isDropped,
    })),
  };
}

function toBase(summary: RunSummary, base: BaseReview): object {
  return {
    ref: base.ref,
    commit: base.commit,
    changes: base.changes.map((it) => ({ ...it, fixed: it.fixed.map((issue) => toIssue(summary, issue)) })),
    loosened: base.loosened.map((loosening) => toLoosening(summary, loosening)),
    inherited: base.inherited.map(({ test, cause, issue }) => ({
      test,
      cause,
      issue: toIssue(summary, issue),
    })),
    guard: base.guard && toGuard(summary, base.guard),
    removedTests: base.removedTests,
    outOfScope: base.outOfScope.map(({ test, path }) => ({ test, path: servicePath(summary, path) })),
  };
}

function toGuard(summary: RunSummary, { hidden, suppressed, measured }: GuardReview): object {
  return {
    measured,
    hidden: hidden.map((it) => ({
      ...toLoosening(summary, it),
      cause: it.cause,
      failure: toFailure(it.failure),
      silenced: it.escapes !== undefined,
      escapes: (it.escapes ?? []).map((escape) => ({ ...escape, path: servicePath(summary, escape.path) })),
    })),
    suppressed: suppressed.map((comment) => ({ ...comment, path: servicePath(summary, comment.path) })),
  };
}

function toLoosening(summary: RunSummary, { test, reason, issue, before, now }: Loosening): object {
  return { test, reason, issue: issue && toIssue(summary, issue), before, now };
}

function toFailure(failure: Failure | undefined): object | undefined {
  return failure && { code: failure.code, message: failure.message, hint: failure.hint };
}

function toIssue(summary: RunSummary, issue: Issue & Place, reason = issue.reason): object {
  const { line, column, endLine, endColumn, rule, message } = issue;
  const path = servicePath(summary, issue.path);
  return { path, line, column, endLine, endColumn, rule: rule || null, message, reason };
}
