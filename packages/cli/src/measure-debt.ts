import { configApi } from '@betterest/api';
import { reservedStdout, Runner, type RunSummary } from '@betterest/core';
import { absolutePath, tryStat } from '@betterest/kit';
import { failureReporter, oneLine, plural, ProgressLine } from '@betterest/reporters';
import type { CurrentIssue, NextTask } from '@betterest/tasks';
import { usageError, type Args } from './command.js';
import { ISSUE_FLAGS, MEASURE_FLAGS, selectionFrom, settingsFrom } from './flags.js';

/** What `list` and `next` both take. */
export const DEBT_FLAGS = { ...ISSUE_FLAGS, json: { help: 'Print JSON' }, ...MEASURE_FLAGS };

export interface Debt {
  summary: RunSummary;
  /** Those that the filters leave. */
  issues: CurrentIssue[];
  tasks: NextTask[];
  notices: string[];
  /** 2 when a test could not be measured, and so the answer is not whole. */
  exitCode: 0 | 2;
}

/** Measures every file, since a task depends on what is left outside the filters too. It never writes the record. */
export async function measureDebt(args: Args, withTasks: boolean): Promise<Debt> {
  const { currentIssues, filterIssues, findTasks } = await import('@betterest/tasks');
  const { filters, includes, excludes } = selectionFrom(args);
  const missing = includes.find((name) => !/[*?[{(!]/.test(name) && !tryStat(absolutePath(args.cwd, name)));
  if (missing !== undefined)
    throw usageError(`"${missing}" does not exist.`, 'Name a file, a folder or a glob.');
  const [rules, owners] = [args.values('rule'), args.values('owner')];
  const filter = { includes, excludes, rules, owners, isNew: args.has('new') };
  const progress = new ProgressLine(process.stderr);
  return Runner.use(settingsFrom(args), configApi, async (runner): Promise<Debt> => {
    const outcome = await runner.decide(
      { mode: 'start', dryRun: true, filters },
      { onProgress: (now) => progress.show(now) },
    );
    const { summary } = outcome;
    progress.clear();
    await failureReporter(process.stderr).onEnd(outcome);
    const all = currentIssues(summary);
    const { issues, notices } = filterIssues(all, filter, summary.cwd);
    const onTest = (name: string): void =>
      progress.show({ tests: [`the causes in ${name}`], done: 0, total: 0 });
    const found = withTasks
      ? await findTasks(runner, outcome, { all, chosen: issues, onTest })
      : { tasks: [], notices: [] };
    return {
      summary,
      issues,
      tasks: found.tasks,
      notices: [...notices, ...found.notices, ...describeUnmeasured(summary)],
      exitCode: summary.exitCode === 2 ? 2 : 0,
    };
  }).finally(() => progress.clear());
}

function describeUnmeasured({ tests }: RunSummary): string[] {
  return tests.flatMap(({ name, notMeasured: { length } }) =>
    length > 0
      ? `"${name}" has ${plural(length, 'recorded issue')} that could not be measured, and so no place. \`betterer\` says why.`
      : [],
  );
}

export function countFiles(issues: CurrentIssue[]): number {
  return new Set(issues.map(({ path }) => path)).size;
}

export function describeCount(issues: CurrentIssue[]): string {
  return `${plural(issues.length, 'issue')} in ${plural(countFiles(issues), 'file')}`;
}

export function printLines(lines: string[], notices: string[]): void {
  process.stdout.write([...lines, ...notices.map(oneLine)].map((line) => `${line}\n`).join(''));
}

export function printJson(data: object, { summary, notices }: Debt): void {
  const failed = summary.tests.flatMap(({ name, failure }) => (failure ? name : []));
  printData(`${JSON.stringify({ ...data, failed, notices }, null, 2)}\n`, notices);
}

/** Standard output carries only the data. */
export function printData(text: string, notices: string[]): void {
  reservedStdout().write(text);
  for (const notice of notices) process.stderr.write(`${oneLine(notice)}\n`);
}
