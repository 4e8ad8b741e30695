import type { ReportedIssue, TestSummary } from '@betterest/core';
import { relativePath, type Failure, type MirrorPaths } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import type { LiveState } from '@betterest/workflows';
import type { EditorIssue, Report } from '../messages.js';

/** What an editor needs to know of a run. `open` has each open file's version. */
export function toReport(state: LiveState, open: ReadonlyMap<string, number>, paths: MirrorPaths): Report {
  const { tests, cwd } = state.outcome.summary;
  const copies = new Set([...open.keys()].map((path) => paths.pathOf(path)));
  const total = (countOf: (test: TestSummary) => number): number =>
    tests.reduce((sum, test) => sum + countOf(test), 0);
  return {
    issues: tests
      .flatMap((test) => issuesOf(test, copies, cwd))
      .map((issue) => ({ ...issue, path: paths.toReal(issue.path) })),
    versions: Object.fromEntries([...open].filter(([path]) => !state.outdated.has(path))),
    faults: tests
      .flatMap((test) => faultsOf(test, state, copies))
      .map(({ path, message }) => ({
        message: paths.toReal(message),
        ...(path && { path: paths.toReal(path) }),
      })),
    counts: {
      new: total(({ status, kind, added }) => (status !== 'worse' ? 0 : kind === 'value' ? 1 : added.length)),
      fixed: total(({ fixed }) => fixed.length),
      remaining: total(({ kind, now }) => (kind === 'issues' ? Number(now ?? 0) : 0)),
    },
    pending: state.pending,
  };
}

export function describeFailure({ message, hint }: Failure): string {
  return hint ? `${message}\n${hint}` : message;
}

function issuesOf(test: TestSummary, open: ReadonlySet<string>, cwd: string): EditorIssue[] {
  const describe = (issue: ReportedIssue, isNew: boolean, explanation: string): EditorIssue => {
    const { path, line, column, endLine, endColumn, rule, message, reason, fingerprint } = issue;
    const about = { test: test.name, help: test.help, isNew, explanation };
    return { path, line, column, endLine, endColumn, rule, message, reason, fingerprint, ...about };
  };
  const isWorse = test.status === 'worse';
  const whyAdded = isWorse
    ? 'It is new: no recorded issue of this rule is left that has its text or its surroundings.'
    : 'It is not recorded yet, and does not make the test worse. Run `betterer` to record it.';
  return [
    ...test.added
      .filter(({ path, isEffect }) => (isWorse && !isEffect) || open.has(path))
      .map((it) => describe(it, isWorse, whyAdded)),
    ...(open.size > 0 ? test.existing : [])
      .filter(({ path }) => open.has(path))
      .map((issue) => {
        const place = relativePath(cwd, issue.recorded.path);
        const why = `It pairs with a recorded issue in ${place}, because ${issue.evidence}.`;
        return describe(issue, false, why);
      }),
  ];
}

function faultsOf(test: TestSummary, { outcome }: LiveState, open: ReadonlySet<string>): Report['faults'] {
  const { name, failure, added, notices } = test;
  if (failure) return [{ message: `"${name}" could not be measured: ${describeFailure(failure)}` }];
  const measured = outcome.measured.get(name);
  const isIncomplete = (path: string): boolean =>
    measured?.kind === 'issues' && measured.files.get(path)?.incomplete === true;
  // A new issue in such a file is most often the syntax error itself, which says enough.
  const isUnclear = (path: string): boolean =>
    isIncomplete(path) && !added.some((issue) => issue.path === path);
  const message = [`"${name}" could not check all of this file.`, ...notices].join('\n');
  const unmeasured = test.notMeasured.filter(({ path }) => open.has(path) && !isIncomplete(path));
  return [
    ...[...open].filter(isUnclear).map((path) => ({ path, message })),
    ...[...groupBy(unmeasured, ({ path }) => path)].map(([path, rows]) => {
      const causes = [...new Set(rows.map(({ cause }) => cause))].join(' ');
      return {
        path,
        message: `"${name}" did not measure ${rows.length} of the issues recorded here. ${causes}`,
      };
    }),
  ];
}
