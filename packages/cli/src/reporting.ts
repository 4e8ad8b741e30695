import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { configApi } from '@betterest/api';
import { commandReporter } from '@betterest/compat/host';
import {
  checkOutputPath,
  reservedStdout,
  Runner,
  type Outcome,
  type RunRequest,
  type RunSummary,
  type Settings,
} from '@betterest/core';
import {
  absolutePath,
  findRepositoryRoot,
  RatchetError,
  toFailure,
  tryStat,
  writeAtomically,
} from '@betterest/kit';
import {
  combineReporters,
  failureReporter,
  formats,
  printError,
  reported,
  terminalReporter,
  type Output,
  type Reporter,
} from '@betterest/reporters';
import { runAgainstBase, type BaseRequest } from '@betterest/workflows';
import { usageError, type Args } from './command.js';
import { selectionFrom } from './flags.js';
import { closest } from './parser.js';

export interface Reporting {
  reporter: Required<Reporter>;
  /** Where a command's own remarks go. It discards them when the default reporter is off. */
  say(text: string): void;
  /** Reports the command's one run, and gives its exit code. */
  finish(run: Promise<Outcome>): Promise<number>;
}

/** A whole run: load, measure, judge, store, report. `prepare` can add to the request once the config is loaded. */
export async function runOnce(
  args: Args,
  settings: Settings,
  request: BaseRequest,
  prepare?: (runner: Runner) => Promise<Partial<RunRequest>>,
): Promise<number> {
  const { reporter, finish } = await reportingFrom(args, settings);
  const run = async (runner: Runner): Promise<Outcome> =>
    runAgainstBase(runner, { ...request, ...(await prepare?.(runner)) }, reporter);
  return finish(Runner.use(settings, configApi, run));
}

/** The reporters that the command line asks for. `forPeople` makes the default one. */
export async function reportingFrom(
  args: Args,
  settings: Settings,
  forPeople = (output: Output): Reporter =>
    terminalReporter(output, { strict: args.has('strict'), showAll: args.has('show-all') }),
): Promise<Reporting> {
  const chosen = chosenReporters(args);
  const builtIn = chosen.filter(({ name }) => formats.has(name));
  const modules = chosen.flatMap(({ name }) => (formats.has(name) || name === 'default' ? [] : name));
  if (builtIn.filter(({ file }) => file === undefined).length > 1) {
    throw usageError(
      'Only one format can go to standard output.',
      'Send the others to files, like -R sarif=out.sarif.',
    );
  }
  const isReserved = printsFormat(args);
  // Annotations that nobody asked for stand among the lines of the log.
  const wantsGithub = process.env.GITHUB_ACTIONS === 'true' && !isReserved && !args.has('silent');
  if (wantsGithub && !builtIn.some(({ name }) => name === 'github'))
    builtIn.push({ name: 'github', file: undefined });

  const stdout: Output = isReserved ? reservedStdout() : process.stdout;
  const output = isReserved ? process.stderr : process.stdout;
  const isQuiet =
    args.has('silent') || (modules.length > 0 && !chosen.some(({ name }) => name === 'default'));
  const reporters = [
    isQuiet ? failureReporter(process.stderr) : forPeople(output),
    ...builtIn.map(({ name, file }) => {
      if (file === undefined) return formatReporter(name, (text) => stdout.write(text), args, settings);
      const path = absolutePath(settings.cwd, file);
      checkOutputPath(`-R ${name}`, path, settings);
      return formatReporter(name, (text) => writeReport(path, text), args, settings);
    }),
    ...(await customReporters(modules, args, settings)),
  ];
  const reporter = combineReporters(() => reporters);
  return {
    reporter,
    say: (text) => void (isQuiet || output.write(`${text}\n`)),
    async finish(run) {
      const { summary } = await reported(reporter, run);
      await reporter.onClose();
      return summary.exitCode;
    },
  };
}

/** Whether a machine format goes to standard output, where no test may spoil it. */
export function printsFormat(args: Args): boolean {
  return chosenReporters(args).some(({ name, file }) => formats.has(name) && file === undefined);
}

function chosenReporters(args: Args): { name: string; file: string | undefined }[] {
  return args.values('reporter').map((text) => {
    if (text === '@betterer/reporter') return { name: 'default', file: undefined };
    const [, name = '', file] = /^([^=]*)(?:=(.+))?$/s.exec(text) ?? [];
    return formats.has(name) ? { name, file } : { name: text, file: undefined };
  });
}

function formatReporter(
  name: string,
  write: (text: string) => unknown,
  args: Args,
  settings: Settings,
): Reporter {
  const report = (summary: RunSummary): void => {
    const print = (format: string): string => formats.get(format)?.(summary) ?? '';
    const jobSummary = name === 'github' ? process.env.GITHUB_STEP_SUMMARY : undefined;
    write(print(name));
    if (jobSummary) writeReport(jobSummary, print('markdown'), { append: true });
  };
  return {
    onEnd: ({ summary }) => report(summary),
    // Or the report of an earlier run would pass for this one's.
    onError(error) {
      try {
        report(brokenRun(error, modeOf(args), settings));
      } catch (unwritten) {
        printError(unwritten);
      }
    },
  };
}

function brokenRun(error: unknown, mode: RunSummary['mode'], { cwd, resultsPath }: Settings): RunSummary {
  return {
    mode,
    cwd,
    repositoryRoot: findRepositoryRoot(dirname(resultsPath)),
    resultsPath,
    format: 'v3',
    tests: [],
    written: false,
    failure: toFailure(error),
    exitCode: 2,
  };
}

function modeOf({ command }: Args): RunSummary['mode'] {
  if (command === 'ci' || command === 'watch') return command;
  return command === 'start' && process.env.CI === 'true' ? 'ci' : 'start';
}

async function customReporters(modules: string[], args: Args, settings: Settings): Promise<Reporter[]> {
  if (modules.length === 0) return [];
  const options = {
    ...selectionFrom(args),
    ci: modeOf(args) === 'ci',
    precommit: args.command === 'precommit',
    watch: args.command === 'watch',
    ignores: args.values('ignore'),
    strict: args.has('strict'),
    update: args.has('update'),
  };
  try {
    return [await commandReporter(modules, options, settings, configApi)];
  } catch (error) {
    if (!(error instanceof RatchetError && error.code === 'REPORTER_MISSING')) throw error;
    const names = ['default', ...formats.keys()];
    const missing = modules.find((name) => error.message.includes(`"${name}"`)) ?? '';
    const suggestion = closest(missing.replace(/=.*/s, ''), names);
    throw usageError(
      error.message,
      suggestion
        ? `Did you mean -R ${suggestion}?`
        : `Give one of ${names.join(', ')}; the path of a module; or an installed package.`,
    );
  }
}

export function writeReport(path: string, content: string, { append = false } = {}): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    // A device or a pipe, such as /dev/stderr, must be written to and not replaced.
    if (append || tryStat(path)?.isFile() === false) appendFileSync(path, content);
    else writeAtomically(path, content);
  } catch (cause) {
    throw new RatchetError('REPORT_UNWRITABLE', `Cannot write ${path}.`, {
      cause,
      hint: 'Name a file that you may write.',
    });
  }
}
