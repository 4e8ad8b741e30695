import { configApi } from '@betterest/api';
import { diffStrings__ } from '@betterest/compat';
import { upgradeProject, type Upgrade } from '@betterest/compat/host';
import type { ReportedIssue } from '@betterest/core';
import { relativePath } from '@betterest/kit';
import { issueLines, oneLine, painterFor, plural, verdictLines, type Paint } from '@betterest/reporters';
import { countIssues } from '@betterest/results';
import type { Command } from '../command.js';
import { MEASURE_FLAGS, PATH_FLAGS, settingsFrom } from '../flags.js';

type Plan = Exclude<Upgrade, { refused: object }>;

const MOST_ISSUES_SHOWN = 20;

export const upgrade: Command = {
  name: 'upgrade',
  summary: "Move from Betterer's imports and V2 results to ours; a preview unless --save is given",
  flags: {
    save: { help: 'Make the changes' },
    ...PATH_FLAGS,
    workers: MEASURE_FLAGS.workers,
    timeout: MEASURE_FLAGS.timeout,
  },
  async run(args) {
    const save = args.has('save');
    const paint = painterFor(process.stdout);
    const print = (lines: string[]): unknown => process.stdout.write(`${lines.join('\n')}\n`);
    const plan = await upgradeProject(settingsFrom(args, { cacheByDefault: false }), configApi, save);
    if (plan.refused) {
      const { exitCode } = plan.refused.summary;
      const next =
        exitCode === 1
          ? 'Fix what got worse, or record it with `betterer accept`'
          : 'Repair what could not be measured';
      print([
        ...verdictLines(plan.refused, paint, { showAll: true }),
        '',
        `Nothing was upgraded. ${next}, then run this again.`,
      ]);
      return exitCode;
    }
    const ending = save
      ? 'Upgraded. Commit these files, and remove the @betterer packages from package.json.'
      : 'Nothing was changed. To do all this, run `betterer upgrade --save`.';
    const lines = [...editLines(plan, paint), ...recordLines(plan, paint)];
    print(lines.length > 0 ? [...lines, ending] : ['There is nothing to upgrade.']);
    return 0;
  },
};

function editLines({ edits, outcome }: Plan, paint: Paint): string[] {
  return edits.flatMap(({ source, text }) => {
    const changes = diffStrings__(source.text, text)
      .split(/\r?\n/)
      .slice(2)
      .filter((line) => /^[-+]/.test(line));
    return [
      paint('bold', oneLine(relativePath(outcome.summary.cwd, source.path))),
      ...changes.map((line) => paint(line.startsWith('-') ? 'red' : 'green', `  ${oneLine(line)}`)),
      '',
    ];
  });
}

function recordLines({ fromV2, conversions, outcome }: Plan, paint: Paint): string[] {
  if (!fromV2) return [];
  const { cwd, resultsPath, tests } = outcome.summary;
  const list = (issues: ReportedIssue[], remark: string): string[] => {
    if (issues.length === 0) return [];
    // An issue that someone gave a reason for is always shown, with that reason.
    const shown = issues.filter(({ reason }, index) => index < MOST_ISSUES_SHOWN || reason !== undefined);
    const lines = shown.flatMap((issue) => [
      ...issueLines(issue, cwd, paint),
      ...(issue.reason === undefined ? [] : [`    It was accepted: ${oneLine(issue.reason)}`]),
    ]);
    const rest = issues.length - shown.length;
    return [
      `${plural(issues.length, 'issue')} ${remark}:`,
      ...lines,
      ...(rest > 0 ? [`  and ${rest} more`] : []),
    ];
  };
  const testLines = tests.flatMap(({ name, notices }) => {
    const conversion = conversions.find((it) => it.name === name);
    if (!conversion) return outcome.next.tests.has(name) ? [`  ${oneLine(name)}: carried over`] : [];
    const details = [
      ...list(conversion.gained, 'that Betterer did not count, now recorded'),
      ...list(conversion.lost, 'that only Betterer counted, now dropped'),
      ...notices.map(oneLine),
    ];
    return [
      `  ${oneLine(name)}: ${plural(countIssues(conversion.entry), 'issue')}`,
      ...details.map((line) => `    ${line}`),
    ];
  });
  return [
    `${paint('bold', oneLine(relativePath(cwd, resultsPath)))}: V2 → V3, which Betterer cannot read`,
    ...testLines,
    '',
  ];
}
