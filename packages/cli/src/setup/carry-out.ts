import { configApi } from '@betterest/api';
import { readSource, relativePath } from '@betterest/kit';
import { indented, oneLine, painterFor, plural, ProgressLine, safeLines } from '@betterest/reporters';
import { applySetup, issuesOf, showChange, type MeasureOptions, type Setup } from '@betterest/setup';
import { usageError, type Args } from '../command.js';

const DONE = { create: 'Created', edit: 'Edited', set: 'Set' };
const MOST_PLACES = 5;
const CODE_LENGTH = 80;

/** Shows a setup under `--dry-run`; otherwise applies it, and says what was done. */
export async function carryOut(setup: Setup, args: Args): Promise<void> {
  const isDry = args.has('dry-run');
  if (!isDry) await measuring(args, (options) => applySetup(setup, configApi, options));
  const results = oneLine(relativePath(args.cwd, setup.ratchet.resultsPath));
  const lines = changeLines(setup.plan, args);
  const [only, ...others] = setup.tests;
  const count = setup.tests.flatMap(({ measured }) => issuesOf(measured)).length;
  const subject =
    others.length > 0 ? plural(setup.tests.length, 'test') : `"${oneLine(only?.draft.name ?? '')}"`;
  if (only)
    lines.push(`${isDry ? 'Would record' : 'Recorded'} ${subject} in ${results}: ${plural(count, 'issue')}.`);
  say(args, [...(isDry ? lines : new Set(lines)), ...setup.plan.notes.flatMap(safeLines)]);
}

/** Under `--dry-run`, with the lines that would change. */
export function changeLines(plan: Setup['plan'], args: Args): string[] {
  const isDry = args.has('dry-run');
  const paint = painterFor(process.stdout);
  const changes = plan.changes.map((change) => showChange(change, args.cwd));
  return changes.flatMap(({ action, subject, lines }) =>
    isDry
      ? [
          `Would ${action} ${oneLine(subject)}:`,
          ...lines.map((line) => paint(line.startsWith('+') ? 'green' : 'red', indented(line).join(''))),
        ]
      : [`${DONE[action]} ${oneLine(subject)}.`],
  );
}

/** Enough of the issues to see whether a test counts what was meant. */
export function firstPlaces({ tests }: Setup, cwd: string): string[] {
  const places = tests.flatMap(({ measured: { files } }) =>
    [...files.keys()]
      .sort()
      .flatMap((path) => files.get(path)?.issues.map((issue) => ({ path, ...issue })) ?? []),
  );
  const shown = places.slice(0, MOST_PLACES).map(({ path, line, column }) => {
    const code =
      readSource(path)
        ?.text.split(/\r\n?|\n/, line)
        .at(-1)
        ?.trim() ?? '';
    return `  ${oneLine(`${relativePath(cwd, path)}:${line}:${column}  ${code.slice(0, CODE_LENGTH)}`)}`;
  });
  return places.length > MOST_PLACES ? [...shown, `  and ${places.length - MOST_PLACES} more`] : shown;
}

/** Runs work with a progress line. */
export async function measuring<T>(args: Args, work: (options: MeasureOptions) => Promise<T>): Promise<T> {
  const progress = new ProgressLine(process.stdout);
  const timeoutSeconds = args.number('timeout', { fraction: true });
  return work({ timeoutSeconds, onProgress: (current) => progress.show(current) }).finally(() =>
    progress.clear(),
  );
}

export function pathsFrom(args: Args): {
  cwd: string;
  config: string | undefined;
  results: string | undefined;
} {
  if (args.values('config').length > 1)
    throw usageError('This command works on one config.', 'Give --config once.');
  return { cwd: args.cwd, config: args.value('config'), results: args.value('results') };
}

export function say(args: Args, lines: string[]): void {
  if (lines.length > 0 && !args.has('silent')) process.stdout.write(`${lines.join('\n')}\n`);
}
