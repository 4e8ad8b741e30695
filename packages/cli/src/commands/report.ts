import { dirname } from 'node:path';
import { configApi } from '@betterest/api';
import { checkOutputPath, loadConfig } from '@betterest/core';
import type { DebtFilter } from '@betterest/dashboard';
import { absolutePath, inRealFolder, realPath, recordPath } from '@betterest/kit';
import { oneLine } from '@betterest/reporters';
import { usageError, type Args, type Command } from '../command.js';
import { measureDebt } from '../measure-debt.js';
import { ISSUE_FLAGS, MEASURE_FLAGS, resultsPathFrom, settingsFrom } from '../flags.js';
import { writeReport } from '../reporting.js';

export const report: Command = {
  name: 'report',
  summary: 'Show where the debt is and where it is going',
  flags: {
    html: { value: 'FILE', help: 'Also write a page with charts, a map and a searchable table' },
    badge: { value: 'FILE', help: 'Also write an SVG badge' },
    measure: { help: "Run the tests, for each issue's line and code, and for what to fix next" },
    rule: ISSUE_FLAGS.rule,
    folder: { value: 'FOLDER', help: 'Only the issues under this folder; may be repeated' },
    owner: ISSUE_FLAGS.owner,
    search: { value: 'WORDS', help: 'Only the issues that have all these words' },
    'show-all': { help: 'Print every list whole' },
    ...Object.fromEntries(Object.entries(MEASURE_FLAGS).filter(([name]) => name !== 'exclude')),
  },
  async run(args) {
    const { buildReport, narrowForGood, renderBadge, renderPage, summaryLines } =
      await import('@betterest/dashboard');
    const resultsPath = resultsPathFrom(args);
    const page = outputPath(args, 'html', resultsPath);
    const badge = outputPath(args, 'badge', resultsPath);
    if (page && badge && realPath(page) === realPath(badge))
      throw usageError(`--badge would overwrite ${page}.`, 'Give it a file of its own.');
    const measurement = args.has('measure') ? await measureDebt(args, Boolean(page)) : undefined;
    const whole = await buildReport({
      resultsPath,
      loadTests: async () => (await loadConfig(settingsFrom(args), configApi)).tests,
      filters: args.values('filter'),
      now: Date.now(),
      measurement,
    });
    const built = narrowForGood(whole, filterFrom(args, resultsPath));
    const lines = summaryLines(built, { showAll: args.has('show-all') });
    process.stdout.write(`${lines.map(oneLine).join('\n')}\n`);
    if (page) write(page, renderPage(built));
    if (badge) write(badge, renderBadge(built));
    return measurement?.exitCode ?? 0;
  },
};

function filterFrom(args: Args, resultsPath: string): DebtFilter {
  const folders = args
    .values('folder')
    .map((name) => recordPath(dirname(resultsPath), inRealFolder(absolutePath(args.cwd, name))));
  const folder = folders.some((name) => name === '' || name === '.') ? [] : folders;
  return { rule: args.values('rule'), folder, owner: args.values('owner'), search: args.values('search') };
}

function outputPath(args: Args, flag: string, resultsPath: string): string | undefined {
  const name = args.value(flag);
  if (name === undefined) return undefined;
  const path = absolutePath(args.cwd, name);
  checkOutputPath(`--${flag}`, path, { resultsPath });
  return path;
}

function write(path: string, content: string): void {
  writeReport(path, content);
  process.stdout.write(`Wrote ${oneLine(path)}\n`);
}
