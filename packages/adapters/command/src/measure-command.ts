import { existsSync, statSync } from 'node:fs';
import {
  absolutePath,
  errorCode,
  programFailure,
  RatchetError,
  readOutput,
  runProgram,
} from '@betterest/kit';
import type { Context, Measurement, ProgramOutcome, Task } from '@betterest/kit';
import { checkSyntax } from './check-syntax.js';
import type { Command } from './command.js';
import { readReport } from './read-report.js';
import { toMeasurement } from './to-measurement.js';

/** How Node.js, Java, Python, Rust and Go die. What such a run printed first is only part of its findings. */
const STACK_TRACE =
  /^[ \t]+at .*:\d+\)?\r?$|^Traceback \(most recent call last\)|^thread .* panicked at|^panic: /m;

export async function measureCommand(task: Task<Command>, context: Context): Promise<Measurement> {
  const { argv, cwd: given = '.' } = task.options;
  const cwd = absolutePath(task.root, given);
  if (!existsSync(cwd)) {
    if (task.package) return { findings: [], unchecked: `It has no folder ${given}.` };
    throw new RatchetError('CONFIG_INVALID', `The command's cwd, ${cwd}, does not exist.`, {
      hint: 'Give a folder, relative to the config file.',
    });
  }
  try {
    return await measureIn(cwd, task, context);
  } catch (error) {
    if (!task.package || errorCode(error) !== 'TOOL_MISSING') throw error;
    return { findings: [], unchecked: `It does not have the program ${String(argv[0])}.` };
  }
}

async function measureIn(cwd: string, task: Task<Command>, context: Context): Promise<Measurement> {
  const { format } = task.options;
  const { outcome, output } = await run(task.options, cwd, context);
  let measurement: Measurement;
  try {
    measurement = toMeasurement(await readReport(task.options, output, outcome), task, cwd, context);
    if (format === 'tsc') await checkSyntax(measurement.findings, cwd, context);
  } catch (cause) {
    const expected = typeof format === 'string' ? `"${format}"` : "the test's own format";
    throw programFailure(outcome, `${exited(outcome)}, and its output cannot be used as ${expected}`, cause);
  }
  if (outcome.exitCode !== 0 && measurement.findings.length === 0) {
    throw programFailure(outcome, `${exited(outcome)} but reported no findings`);
  }
  return format === 'tsc'
    ? { ...measurement, evidence: [{ paths: task.files, needImports: 'all' }] }
    : measurement;
}

async function run(
  { argv, env, report, timeout, exitCodes }: Command,
  cwd: string,
  { isStale }: Context,
): Promise<{ outcome: ProgramOutcome; output: string }> {
  const reportPath = report && absolutePath(cwd, report);
  const before = reportPath && changeTime(reportPath);
  const outcome = await runProgram(argv, { cwd, env, timeout, isStale });
  const failed = outcome.exitCode !== 0;
  if (failed && STACK_TRACE.test(outcome.stderr))
    throw programFailure(outcome, `crashed, and ${exited(outcome)}`);
  if (failed && exitCodes?.includes(outcome.exitCode) === false)
    throw programFailure(outcome, exited(outcome));
  if (!reportPath) return { outcome, output: outcome.stdout };
  if ([before, undefined].includes(changeTime(reportPath))) {
    throw programFailure(outcome, `${exited(outcome)} without writing ${reportPath}`);
  }
  return { outcome, output: readOutput(reportPath) };
}

function exited({ exitCode }: ProgramOutcome): string {
  return `exited with code ${String(exitCode)}`;
}

function changeTime(path: string): bigint | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false })?.ctimeNs;
}
