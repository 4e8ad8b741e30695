import type { RunSummary, TestSummary } from '@betterest/core';
import { isFile, readSource, recordPath, remember, type SourceFile } from '@betterest/kit';
import { append, groupBy, issuesEntry, type Entry, type Issue, type Results } from '@betterest/results';
import type { Debt, Excerpt, Task } from './model.js';

/** What `betterer list` and `betterer next` found. Paths are absolute. */
export interface Measurement {
  summary: RunSummary;
  issues: MeasuredIssue[];
  tasks: (Task & { issues: MeasuredIssue[] })[];
  notices: string[];
}

type MeasuredIssue = Debt & Record<'line' | 'column' | 'endLine' | 'endColumn', number>;

export interface ListedIssue extends Issue {
  measured?: Pick<Debt, 'line' | 'column' | 'code' | 'isNew' | 'tasks'>;
}

const WITHOUT_RESULT = new Set<TestSummary['status']>(['skipped', 'failed', 'obsolete', 'removed']);
/** A minified file is one long line. */
const LONGEST_PART = 120;

/** The tests that were measured. A recorded issue that could not be measured stays among their issues. */
export function measuredEntries(
  { summary, issues, tasks }: Measurement,
  record: Results,
  folder: string,
): [string, Entry][] {
  const tasksOf = new Map<MeasuredIssue, string[]>();
  for (const task of tasks) for (const issue of task.issues) append(tasksOf, issue, task.id);
  const sources = new Map<string, SourceFile | null>();
  const toListed = (issue: MeasuredIssue): ListedIssue & { path: string } => {
    const { path, line, column, rule, message, reason } = issue;
    const source = remember(sources, path, () => (isFile(path) ? readSource(path) : null));
    const code = source ? excerptOf(source, issue) : undefined;
    const measured = { line, column, code, isNew: issue.isNew || undefined, tasks: tasksOf.get(issue) };
    return { path, rule, message, reason, measured };
  };
  const byTest = groupBy(issues, ({ test }) => test);
  const entryOf = ({ name, kind, now, notMeasured }: TestSummary): Entry => {
    const recorded = record.tests.get(name);
    if (kind === 'value') return { ...(recorded?.kind === kind && recorded), kind, value: now };
    const all = [...(byTest.get(name) ?? []).map(toListed), ...notMeasured];
    return issuesEntry(all.map((issue) => ({ path: recordPath(folder, issue.path), issue })));
  };
  return summary.tests
    .filter(({ status }) => !WITHOUT_RESULT.has(status))
    .map((it) => [it.name, entryOf(it)]);
}

export function measuredTasks({ tasks }: Measurement, folder: string): Task[] {
  return tasks.map(({ id, kind, test, path, line, message, isEstimate }) => {
    return { id, kind, test, path: recordPath(folder, path), line, message, isEstimate };
  });
}

export function measurementNotes({ summary, notices }: Measurement): string[] {
  const failures = summary.tests.flatMap(({ name, failure }) =>
    failure ? `"${name}" could not be measured, so this shows its record: ${failure.message}` : [],
  );
  return [...failures, ...notices];
}

function excerptOf(source: SourceFile, { line, column, endLine, endColumn }: MeasuredIssue): Excerpt {
  const lineAt = (at: number): string | null =>
    at >= 1 && at <= source.lineStarts.length ? source.lineText(at - 1) : null;
  const [above, own, below] = [lineAt(line - 1), lineAt(line) ?? '', lineAt(line + 1)];
  const indents = [above, own, below].map((text) => text?.search(/\S/) ?? -1).filter((at) => at >= 0);
  const indent = Math.min(column - 1, ...indents);
  const end = endLine === line ? endColumn - 1 : own.length;
  const cut = (text: string): string =>
    text.length > LONGEST_PART ? `${text.slice(0, LONGEST_PART)}…` : text;
  const start = own.slice(indent, column - 1);
  return [
    above && cut(above.slice(indent)),
    start.length > LONGEST_PART ? `…${start.slice(-LONGEST_PART)}` : start,
    cut(own.slice(column - 1, end)),
    cut(own.slice(end)),
    below && cut(below.slice(indent)),
  ];
}
