import { describeValue, FileTest, measureEach, RatchetError, type Adapter } from '@betterest/kit';
import type { CommandIssue } from './formats/issue.js';

const FORMATS = ['sarif', 'checkstyle', 'eslint-json', 'tsc', 'unix'] as const;

export type Format = (typeof FORMATS)[number];

/** Turns a program's output into issues. It should throw on output that it does not understand. */
export type CommandParser = (
  output: string,
  run: { stderr: string; exitCode: number },
) => CommandIssue[] | Promise<CommandIssue[]>;

export interface CommandOptions {
  format: Format | CommandParser;
  /** Where the program runs, relative to the config file. Its relative paths start here. */
  cwd?: string;
  /** Added to our own environment. */
  env?: Record<string, string>;
  /** The file that the program writes its findings to, if it does not print them. Relative to `cwd`. */
  report?: string;
  /** In seconds. */
  timeout?: number;
  /** The exit codes, besides 0, of a run that finished. By default, any that comes with findings. */
  exitCodes?: readonly number[];
}

export interface Command extends CommandOptions {
  argv: readonly string[];
}

const OPTIONS = ['format', 'cwd', 'env', 'report', 'timeout', 'exitCodes'];

/** Runs a program, without a shell, and counts what it reports. */
export function command(argv: readonly string[], options: CommandOptions): FileTest {
  const problem = findProblem(argv, options);
  if (problem) {
    throw new RatchetError('CONFIG_INVALID', `command() ${problem}.`, {
      hint: "Write it like command(['shellcheck', '-f', 'gcc', 'run.sh'], { format: 'unix' }).",
    });
  }
  return new FileTest(adapter, { ...options, argv: [...argv] });
}

const adapter: Adapter<Command> = {
  name: 'command',
  scope: 'project',
  async measure(tasks, context) {
    const { measureCommand } = await import('./measure-command.js');
    return measureEach(tasks, (task) => measureCommand(task, context));
  },
};

function findProblem(argv: unknown, options: Partial<CommandOptions> = {}): string | undefined {
  if (!Array.isArray(argv) || !argv[0] || !argv.every((word) => typeof word === 'string')) {
    return `needs a list of a program and its arguments, not "${describeValue(argv)}"`;
  }
  const { format, timeout, exitCodes } = options;
  if (typeof format !== 'function' && !FORMATS.some((name) => name === format)) {
    return `has no format "${describeValue(format)}": give it ${FORMATS.join(', ')} or a function`;
  }
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown) return `has no option "${unknown}": it has ${OPTIONS.join(', ')}`;
  if (timeout !== undefined && !(timeout > 0))
    return `needs seconds as its timeout, not ${describeValue(timeout)}`;
  if (exitCodes !== undefined && !Array.isArray(exitCodes)) return 'needs a list of numbers as its exitCodes';
  return undefined;
}
