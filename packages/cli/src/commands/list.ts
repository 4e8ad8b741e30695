import { relativePath } from '@betterest/kit';
import { issueLines, oneLine, painterFor, safeLines } from '@betterest/reporters';
import type { CurrentIssue } from '@betterest/tasks';
import { usageError, type Command } from '../command.js';
import { countFiles, DEBT_FLAGS, describeCount, measureDebt, type Debt } from '../measure-debt.js';
import { printData, printJson, printLines } from '../measure-debt.js';

const GROUPINGS = ['file', 'rule', 'folder', 'owner', 'test'] as const;

/** Its paths start at the working folder. */
interface Listing extends Debt {
  groups: [name: string, issues: CurrentIssue[]][] | undefined;
  onlyTotals: boolean;
}

export const list: Command = {
  name: 'list',
  operands: '[paths]',
  summary: 'List the current issues with their places, and write nothing',
  flags: {
    'group-by': { value: 'KEY', help: `Group by ${GROUPINGS.join(', ')}; the largest first` },
    count: { help: 'Print the totals without the issues' },
    task: { value: 'ID', help: 'Only the issues of this task of `betterer next`' },
    csv: { help: 'Print CSV' },
    ...DEBT_FLAGS,
  },
  ownsStdout: (args) => args.has('json') || args.has('csv'),
  async run(args) {
    if (args.has('json') && args.has('csv'))
      throw usageError('--json and --csv cannot both be printed.', 'Give one of them.');
    const by = GROUPINGS.find((name) => name === args.value('group-by'));
    if (args.has('group-by') && !by)
      throw usageError(
        `--group-by does not know "${args.value('group-by')}".`,
        `It takes ${GROUPINGS.join(', ')}.`,
      );
    const debt = ofTask(await measureDebt(args, args.has('task')), args.value('task'));
    const { groupIssues } = await import('@betterest/tasks');
    const issues = debt.issues.map((it) => ({ ...it, path: relativePath(debt.summary.cwd, it.path) }));
    const listing = { ...debt, issues, groups: by && groupIssues(issues, by), onlyTotals: args.has('count') };
    if (args.has('csv')) await printCsv(listing);
    else (args.has('json') ? printAsJson : printText)(listing);
    return debt.exitCode;
  },
};

function ofTask(debt: Debt, id: string | undefined): Debt {
  if (id === undefined) return debt;
  const task = debt.tasks.find((it) => it.id === id);
  const gone = `No task has the id "${id}". It may be done; \`betterer next\` shows what is left.`;
  return { ...debt, issues: task?.issues ?? [], notices: task ? debt.notices : [...debt.notices, gone] };
}

function printText({ issues, groups, onlyTotals, notices, exitCode }: Listing): void {
  const paint = painterFor(process.stdout);
  const linesOf = (issue: CurrentIssue): string[] => {
    const { test, rule, isNew, reason } = issue;
    const notes = [rule !== test && test, isNew && 'new', reason !== undefined && `accepted: ${reason}`];
    const note = oneLine(notes.filter(Boolean).join(', '));
    const [first = '', ...rest] = issueLines(issue, '', paint, groups ? '  ' : '');
    return [note ? `${first}  ${paint('dim', `(${note})`)}` : first, ...rest];
  };
  const listed = (some: CurrentIssue[]): string[] => (onlyTotals ? [] : some.flatMap(linesOf));
  const lines = groups?.flatMap(([name, group]) => {
    const percent = Math.round((100 * group.length) / issues.length) || '<1';
    return [`${paint('bold', oneLine(name))}: ${describeCount(group)} (${percent}%)`, ...listed(group)];
  });
  const isExplained = notices.length > 0 || exitCode !== 0;
  const total = issues.length > 0 ? [describeCount(issues)] : isExplained ? [] : ['There are no issues.'];
  printLines([...(lines ?? listed(issues)), ...total], notices);
}

function printAsJson(listing: Listing): void {
  const describe = (some: CurrentIssue[]): object => ({
    count: some.length,
    files: countFiles(some),
    issues: listing.onlyTotals ? undefined : some.map((issue) => ({ ...issue, hasFix: undefined })),
  });
  const groups = listing.groups?.map(([name, group]) => ({ name, ...describe(group) }));
  printJson({ ...describe(listing.issues), groups }, listing);
}

async function printCsv({ issues, groups, onlyTotals, notices }: Listing): Promise<void> {
  const { CSV_COLUMNS, csvRow, toCsv } = await import('@betterest/dashboard');
  const rowsOf = (some: CurrentIssue[]): (string | number)[][] =>
    onlyTotals ? [[some.length, countFiles(some)]] : some.map(csvRow);
  const header = onlyTotals ? ['count', 'files'] : CSV_COLUMNS;
  const rows = groups
    ? [['group', ...header], ...groups.flatMap(([name, group]) => rowsOf(group).map((row) => [name, ...row]))]
    : [header, ...rowsOf(issues)];
  // It may be printed to a terminal or a CI log.
  const safe = rows.map((row) => row.map((it) => (typeof it === 'string' ? safeLines(it).join('\n') : it)));
  printData(toCsv(safe), notices);
}
