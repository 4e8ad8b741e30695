import { groupBy } from '@betterest/results';
import { breakdown, byFolder, byOwner, nearestToClean, wordingOf, type Share } from './breakdown.js';
import type { Report, TestReport } from './model.js';
import { describePace, describeTarget, describeTrend } from './wording.js';
import { formatNumber, formatValue, issuesInFiles, plural } from './wording.js';

const SHARES_SHOWN = 8;
const ACCEPTED_SHOWN = 20;

/** The report in brief, for a terminal. Names are as recorded: the printer makes them safe. */
export function summaryLines(report: Report, { showAll = false } = {}): string[] {
  const { issues, tests } = report;
  const files = breakdown(issues, 'file');
  const [few, many] = showAll ? [Infinity, Infinity] : [SHARES_SHOWN, ACCEPTED_SHOWN];
  const withWording = (rule: string): string => [rule, wordingOf(issues, rule)].filter(Boolean).join('  ');
  const hidden = report.hidden.map(({ test, files, cause, reason, count }) => {
    const where = files.length > 1 ? plural(files.length, 'file') : files[0]?.path;
    return {
      name: `${test}${where === undefined ? '' : ` in ${where}`}, hidden by ${cause}: ${reason}`,
      count,
    };
  });
  const blocks = [
    [`${report.project}: ${issuesInFiles(issues.length, files.length)}, ${plural(tests.length, 'test')}`],
    ...tests.map(describeTest),
    listShares('By rule', breakdown(issues, 'rule'), few, withWording),
    listShares('By folder', byFolder(files), few),
    listShares('By owner', report.hasOwners ? byOwner(issues) : [], few),
    listShares('Heaviest files', files, few),
    listShares('Nearest to clean', nearestToClean(files), few),
    listShares('Accepted', listAccepted(report), many),
    listShares('Hidden', hidden, many),
    report.notes.flatMap((note) => `Note: ${note}`.split('\n')),
  ];
  return blocks.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])).slice(1);
}

function describeTest(test: TestReport): string[] {
  const now =
    test.kind === 'issues' ? plural(Number(test.value), 'issue') : formatValue(test.value, test.goal);
  const details = [
    ['trend', describeTrend(test)],
    ['pace', describePace(test)],
    ['target', [describeTarget(test), test.pace.state].filter(Boolean).join(': ')],
  ] as const;
  return [
    `${test.name}: ${now}`,
    ...details.filter(([, text]) => text).map(([label, text]) => `  ${label.padEnd(8)}${text}`),
  ];
}

function listShares(title: string, shares: Share[], most: number, label = (name: string) => name): string[] {
  if (shares.length === 0) return [];
  const shown = shares.slice(0, most);
  const width = formatNumber(shown.reduce((top, { count }) => Math.max(top, count), 0)).length;
  return [
    title,
    ...shown.map(({ name, count }) => `  ${formatNumber(count).padStart(width)}  ${label(name)}`),
    ...(shares.length > most
      ? [`  … and ${formatNumber(shares.length - most)} more. --show-all lists them.`]
      : []),
  ];
}

function listAccepted({ tests, issues }: Report): Share[] {
  const lines = [
    ...tests.filter(({ reason }) => reason).map(({ name, reason }) => `${name}: ${reason}`),
    ...issues.filter(({ reason }) => reason).map(({ path, rule, reason }) => `${path} (${rule}): ${reason}`),
  ];
  return [...groupBy(lines, (line) => line)].map(([name, { length }]) => ({ name, count: length }));
}
