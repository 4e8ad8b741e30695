import { configApi } from '@betterest/api';
import { reservedStdout } from '@betterest/core';
import { plural, relativePath } from '@betterest/kit';
import { runFix, unifiedDiff, type FixOutcome, type FixRequest } from '@betterest/workflows';
import {
  indented,
  oneLine,
  painterFor,
  ProgressLine,
  safeLines,
  type Colour,
  type Paint,
} from '@betterest/reporters';
import type { Args, Command } from '../command.js';
import { ISSUE_FLAGS, MEASURE_FLAGS, REPORT_FLAGS, selectionFrom, settingsFrom } from '../flags.js';
import { printsFormat, reportingFrom } from '../reporting.js';

const DIFF_COLOURS: Record<string, Colour> = { '+': 'green', '-': 'red', '@': 'cyan' };

export const fix: Command = {
  name: 'fix',
  operands: '[globs]',
  summary: "Apply the tests' fixes where they make nothing worse, and tighten the record",
  flags: {
    limit: { value: 'N', help: 'Apply at most N fixes' },
    rule: ISSUE_FLAGS.rule,
    new: ISSUE_FLAGS.new,
    'dry-run': { help: 'Print a diff and write nothing' },
    ...MEASURE_FLAGS,
    ...REPORT_FLAGS,
  },
  ownsStdout: (args) => args.has('dry-run') || printsFormat(args),
  run: (args) => (args.has('dry-run') ? preview(args) : apply(args)),
};

async function apply(args: Args): Promise<number> {
  const settings = settingsFrom(args);
  const request = requestFrom(args);
  const { reporter, say, finish } = await reportingFrom(args, settings);
  const fixing = runFix(settings, configApi, request, reporter);
  const exitCode = await finish(fixing.then(({ outcome }) => outcome));
  say(`\n${describeFixes(await fixing, 'Applied')}`);
  return exitCode;
}

/** Standard output carries only the diff, so that it can be saved and applied. */
async function preview(args: Args): Promise<number> {
  const settings = settingsFrom(args);
  const request = { ...requestFrom(args), dryRun: true };
  const stdout = reservedStdout();
  const progress = new ProgressLine(process.stderr);
  const result = await runFix(settings, configApi, request, {
    onProgress: (now) => progress.show(now),
  }).finally(() => progress.clear());
  for (const { path, before, after } of result.fixed) {
    const diff = unifiedDiff(relativePath(settings.cwd, path), before, after);
    stdout.write(stdout.isTTY ? forTerminal(diff, painterFor(stdout)) : diff);
  }
  process.stderr.write(`${describeFixes(result, 'Would apply')}\n`);
  return 0;
}

function requestFrom(args: Args): FixRequest {
  const choice = { rules: args.values('rule'), onlyNew: args.has('new'), limit: args.number('limit') };
  return { ...selectionFrom(args), ...choice };
}

function describeFixes({ fixed, refused, unfixed, outcome }: FixOutcome, verb: string): string {
  const count = fixed.reduce((total, { fixes }) => total + fixes, 0);
  const lines = refused.flatMap(({ path, reason }) => [
    `${fixed.some((file) => file.path === path) ? 'Fixed only part of' : 'Did not fix'} ${oneLine(relativePath(outcome.summary.cwd, path))}`,
    ...indented(reason),
  ]);
  lines.push(...unfixed.map(({ count, reason }) => `Left ${plural(count, 'issue')}: ${oneLine(reason)}`));
  const total =
    count + lines.length === 0
      ? 'Nothing to fix. Fixes come from TypeScript, from ESLint rules that have one, and from .fix() on a pattern or selector test.'
      : `${verb} ${plural(count, 'fix', 'fixes')} in ${plural(fixed.length, 'file')}.`;
  return [...lines, total].join('\n');
}

function forTerminal(diff: string, paint: Paint): string {
  return safeLines(diff)
    .map((line) => {
      const colour = DIFF_COLOURS[line.charAt(0)];
      return colour ? paint(colour, line) : line;
    })
    .join('\n');
}
