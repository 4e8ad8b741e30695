import { toolContext, type Outcome, type Runner } from '@betterest/core';
import { describeError, digest, recordPath } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import { causeTasks } from './causes.js';
import { convertTasks } from './convert.js';
import type { CurrentIssue } from './issues.js';
import {
  fileTasks,
  finishTasks,
  proposalFor,
  type NextTask,
  type Proposal,
  type TestIssues,
} from './task.js';

const FIX_MESSAGE = 'The tool has fixes for these. `betterer fix` applies each one that makes nothing worse.';

interface TaskRequest {
  /** Those of the run's `currentIssues`. */
  all: CurrentIssue[];
  /** Those of `all` to find tasks for. */
  chosen: CurrentIssue[];
  /** Called as the search turns to a test. */
  onTest?: (name: string) => void;
}

/** What to do about the issues of a run, best first. */
export async function findTasks(
  { config, settings }: Pick<Runner, 'config' | 'settings'>,
  { summary, disk }: Outcome,
  { all, chosen, onTest }: TaskRequest,
): Promise<{ tasks: NextTask[]; notices: string[] }> {
  const { format } = summary;
  const context = toolContext({ settings, disk, format, policy: { mode: 'start' } });
  context.legacy = format === 'v2';
  const byTest = groupBy(chosen, ({ test }) => test);
  const notices: string[] = [];
  const tasks: NextTask[][] = [];
  for (const { name, root, definition } of config.tests) {
    const issues = byTest.get(name);
    if (!issues || definition?.kind !== 'issues') continue;
    onTest?.(name);
    const own = all.filter(({ test }) => test === name);
    const given = { test: { name, root, definition }, all: own, chosen: issues, context, disk, settings };
    tasks.push(identify(await propose(given, notices), given));
  }
  return { tasks: rank(tasks.flat()), notices: [...new Set(notices)] };
}

async function propose(given: TestIssues, notices: string[]): Promise<Proposal[]> {
  if (given.test.definition.adapter.countsFiles) return convertTasks(given);
  const fixable = given.chosen.filter(({ hasFix }) => hasFix);
  const byHand = given.chosen.filter(({ hasFix }) => !hasFix);
  const causes = await causeTasks({ ...given, chosen: byHand }, notices).catch((error: unknown) => {
    notices.push(`The issues of "${given.test.name}" are not ranked by cause. ${describeError(error)}`);
    return [];
  });
  const placed = new Set(causes.flatMap(({ issues }) => issues));
  return [
    ...proposalFor(fixable, { kind: 'fix', subject: '', message: FIX_MESSAGE }),
    ...causes,
    ...(await finishTasks(given)),
    ...fileTasks(byHand.filter((issue) => !placed.has(issue))),
  ];
}

function identify(proposals: Proposal[], { test }: TestIssues): NextTask[] {
  const turns = new Map<string, number>();
  return proposals.map(({ subject, ...task }) => {
    // The place of these is only that of their first issue.
    const file = task.kind === 'fix' || task.kind === 'finish' ? '' : recordPath(test.root, task.path);
    const key = JSON.stringify([test.name, task.kind, file, subject]);
    turns.set(key, (turns.get(key) ?? 0) + 1);
    const id = Buffer.from(digest(`${key}${turns.get(key)}`), 'base64url').toString('hex', 0, 4);
    return { id, test: test.name, ...task };
  });
}

/**
 * First what one step clears most of, then what finishes something, then the rest. A task is left out when those
 * before it hold all its issues, if only as another test reports them.
 */
function rank(tasks: NextTask[]): NextTask[] {
  const tierOf = ({ kind, issues }: NextTask): number => {
    if (kind === 'fix' || (kind === 'cause' && issues.length > 1)) return 0;
    return { finish: 1, convert: 2, cause: 3, file: 3 }[kind];
  };
  const sizeOf = ({ kind, issues }: NextTask): number => (kind === 'finish' ? -issues.length : issues.length);
  const covered = new Set<string>();
  return tasks
    .sort((one, other) => tierOf(one) - tierOf(other) || sizeOf(other) - sizeOf(one))
    .filter(({ issues }) => {
      const before = covered.size;
      for (const { path, line, column, rule, message } of issues)
        covered.add([path, line, column, rule, message].join('\0'));
      return covered.size > before;
    });
}
