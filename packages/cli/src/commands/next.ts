import { relativePath } from '@betterest/kit';
import { graduationAdvice, indented, oneLine, painterFor, plural, shellWord } from '@betterest/reporters';
import type { CurrentIssue, NextTask } from '@betterest/tasks';
import type { Args, Command } from '../command.js';
import {
  countFiles,
  DEBT_FLAGS,
  describeCount,
  measureDebt,
  printJson,
  printLines,
  type Debt,
} from '../measure-debt.js';

const DEFAULT_LIMIT = 10;
/** The flags that decide which issues a task holds, other than `--filter` and `--owner`. */
const REPEATED_FLAGS = ['config', 'results', 'basePath', 'exclude', 'rule'];

export const next: Command = {
  name: 'next',
  operands: '[paths]',
  summary: 'Say what to fix now: the edits that clear the most issues, best first',
  flags: { limit: { value: 'N', help: `Show at most N tasks (default: ${DEFAULT_LIMIT})` }, ...DEBT_FLAGS },
  ownsStdout: (args) => args.has('json'),
  async run(args) {
    const limit = args.number('limit') ?? DEFAULT_LIMIT;
    const debt = await measureDebt(args, true);
    const { summary, notices, issues } = debt;
    const shown = debt.tasks.slice(0, limit);
    const tasks = shown.map((task) => toJson(task, args, summary.cwd));
    const finished = summary.tests.filter(({ canGraduate }) => canGraduate).map(({ name }) => name);
    const lines = [
      ...tasks.flatMap(taskLines),
      ...closingLines(debt, shown),
      ...finished.map(graduationAdvice),
    ];
    if (args.has('json')) printJson({ tasks, count: issues.length, finished }, debt);
    else printLines(lines, notices);
    return debt.exitCode;
  },
};

interface ShownTask extends Omit<NextTask, 'issues'> {
  count: number;
  files: number;
  /** The first of its issues. */
  example: Pick<CurrentIssue, 'path' | 'line' | 'column' | 'rule' | 'message'> | undefined;
  /** Lists its issues. */
  command: string;
  fixCommand?: string;
}

function toJson({ issues, ...task }: NextTask, args: Args, cwd: string): ShownTask {
  // A filter that starts with `!` would leave the test out.
  const test = `-f ${shellWord(task.test.replace(/^!/, '.'))}`;
  const commandOf = (words: string[], flags: string[], paths: string[]): string =>
    [
      ...words,
      ...flags.flatMap((name) => args.values(name).map((value) => `--${name}=${shellWord(value)}`)),
      ...(args.has('new') ? ['--new'] : []),
      ...paths.map((path) => shellWord(path.replace(/^-/, './-'))),
    ].join(' ');
  const places = issues.map(({ path, line, column, rule, message }) => {
    return { path: relativePath(cwd, path), line, column, rule, message };
  });
  // `fix` knows no owners, so it is given their files.
  const toFix = args.has('owner') ? [...new Set(places.map(({ path }) => path))] : args.operands;
  return {
    ...task,
    path: relativePath(cwd, task.path),
    count: issues.length,
    files: countFiles(issues),
    example: places[0],
    command: commandOf(
      ['betterer list', test, '--task', task.id],
      [...REPEATED_FLAGS, 'owner'],
      args.operands,
    ),
    ...(task.kind === 'fix' && { fixCommand: commandOf(['betterer fix', test], REPEATED_FLAGS, toFix) }),
  };
}

function taskLines(task: ShownTask, index: number): string[] {
  const paint = painterFor(process.stdout);
  const { test, path, line, column, message, count, files, isEstimate, command, fixCommand } = task;
  const clears = `${isEstimate ? 'an estimated ' : ''}${plural(count, 'issue')} in ${plural(files, 'file')}`;
  const place = fixCommand ?? `${oneLine(path)}:${line}:${column}`;
  return [
    `${index + 1}. ${paint('bold', place)}  ${paint('green', `clears ${clears}`)}  ${paint('dim', `(${oneLine(test)})`)}`,
    ...indented(message, '   '),
    ...exampleLines(task).map((text) => `   ${paint('dim', text)}`),
    `   ${paint('cyan', command)}`,
    '',
  ];
}

/** A task of one file, or one that is measured, has said all that its first issue would. */
function exampleLines({ kind, isEstimate, example }: ShownTask): string[] {
  if (!example || !(isEstimate || kind === 'finish')) return [];
  return [oneLine(`The first is ${example.path}:${example.line}: ${example.message.replace(/\n.*/s, '')}`)];
}

function closingLines({ issues, tasks, notices, exitCode }: Debt, shown: NextTask[]): string[] {
  if (issues.length === 0) return notices.length > 0 || exitCode !== 0 ? [] : ['Nothing is left to fix.'];
  if (shown.length === tasks.length) return [`In all: ${describeCount(issues)}.`];
  const held = new Set(shown.flatMap((task) => task.issues)).size;
  return [
    `${shown.length === 1 ? 'This task covers' : 'These tasks cover'} ${held} of the ${describeCount(issues)}. For more, raise --limit.`,
  ];
}
