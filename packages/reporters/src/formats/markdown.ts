import type { ChangeSinceBase, FixedIssue, RunSummary, TestSummary } from '@betterest/core';
import { plural, sourceLinks } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import { locate, remarksOn, type Place, type Remark } from './remarks.js';
import { changedSince, tally } from '../since-base.js';
import { brief, printable, shorten, statusWords } from '../wording.js';

/** A GitHub comment holds 65,536 characters, which is the least of the places where this goes. */
const LENGTH = 60_000;
const TABLE_LENGTH = 20_000;
const FOLD_LENGTH = 35_000;
const REMARKS_IN_VIEW = 10;
const REMARKS_FOLDED = 40;

const HEADLINES = ['✅ Betterest passed', '❌ Betterest failed', '💥 Betterest could not finish'];
const MARKS = { error: '❌', warning: '⚠️', notice: 'ℹ️' };
const LEVELS = Object.keys(MARKS);

/** For a pull request comment or a job summary. What fails the run comes first. */
export function markdown(summary: RunSummary): string {
  const { base, tests, repositoryRoot } = summary;
  const remarks = remarksOn(summary)
    .filter(({ about }) => about !== 'change')
    .sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  const groups = groupBy(remarks, ({ test }) => test);
  const changes = new Map(changedSince(base).map((change) => [change.test, change]));
  const fails = (test: TestSummary): boolean => groups.get(test.name)?.[0]?.level === 'error';
  const rows = tests
    .toSorted((a, b) => Number(fails(b)) - Number(fails(a)))
    .map((test) => row(test, fails(test), changes.get(test.name)));
  const top = [
    `## ${HEADLINES[summary.exitCode]}${outline(summary)}`,
    '',
    `| Test | Result | ${base ? text(base.ref) : 'Recorded'} | Now | New | Fixed |`,
    '| :-- | :-- | --: | --: | --: | --: |',
    fit(rows, TABLE_LENGTH, 'tests'),
  ].join('\n');
  const linkTo = repositoryRoot === null ? undefined : sourceLinks(repositoryRoot);
  const placeOf = (place: Place): string => {
    const [name, link] = [code(locate(summary, place)), linkTo?.(place.path, place.line)];
    return link ? `[${name}](${link})` : name;
  };
  const fixedIn = (name: string): FixedIssue[] => changes.get(name)?.fixed ?? [];
  const details = [...new Set([...groups.keys(), ...changes.keys()])]
    .filter((name) => groups.has(name) || fixedIn(name).length > 0)
    .flatMap((name) => [
      ...section(name, groups.get(name) ?? [], placeOf),
      ...credit(fixedIn(name), summary),
    ]);
  return `${[top, fit(details, LENGTH - top.length, 'lines')].filter(Boolean).join('\n')}\n`;
}

/** The rest of the first line, at which a reviewer can stop. */
function outline({ base, tests }: RunSummary): string {
  const changes = changedSince(base);
  const values = changes.filter((it) => tally([it]) === '');
  const hidden = (base?.guard?.hidden.length ?? 0) - changes.reduce((total, it) => total + it.silenced, 0);
  const broken = tests.filter(({ status }) => status === 'failed').length;
  const parts = [
    hidden > 0 && `${hidden} hidden`,
    tally(changes),
    values.length > 0 && `${plural(values.length, 'value')} changed`,
    base?.removedTests.length && `${plural(base.removedTests.length, 'test')} removed`,
  ].filter(Boolean);
  return base && broken === 0 ? `: ${parts.join(', ') || 'no change'} since ${text(base.ref)}` : '';
}

function row(test: TestSummary, fails: boolean, change: ChangeSinceBase | undefined): string {
  const isRecorded = change && test.status === 'same' && test.before === test.now;
  const words = isRecorded ? tally([change]) || 'changed' : statusWords(test);
  const result = `${fails ? '❌ ' : ''}${words}${test.goalMet ? ', goal met' : ''}`;
  const added = change ? change.added + change.accepted : test.added.length + test.accepted.length;
  const { before, fixed } = change ?? test;
  const cells = [text(test.name), result, text(brief(before)), text(brief(test.now))];
  return `| ${cells.join(' | ')} | ${added || ''} | ${fixed.length || ''} |`;
}

function section(name: string, remarks: Remark[], placeOf: (place: Place) => string): string[] {
  const help = remarks.find((remark) => remark.help)?.help;
  const lines = remarks.map(({ level, place, message, rule }) => {
    const parts = [MARKS[level], place && placeOf(place), text(message), rule && code(rule)];
    return `- ${parts.filter(Boolean).join(' ')}`;
  });
  return [
    `\n### ${text(name)}\n`,
    ...(help ? [`> 💡 ${text(help)}\n`] : []),
    ...lines.slice(0, REMARKS_IN_VIEW),
    ...folded(`${lines.length - REMARKS_IN_VIEW} more`, lines.slice(REMARKS_IN_VIEW)),
  ];
}

function credit(fixed: FixedIssue[], summary: RunSummary): string[] {
  const files = [...groupBy(fixed, ({ path }) => path)].sort((a, b) => b[1].length - a[1].length);
  return folded(
    `🎉 ${fixed.length} fixed in ${plural(files.length, 'file')}`,
    files.map(([path, { length }]) => `- ${code(locate(summary, { path }))}: ${length}`),
  );
}

/** As one piece, so that no cut for size leaves it open. */
function folded(title: string, lines: string[]): string[] {
  if (lines.length === 0) return [];
  const shown = fit(lines.slice(0, REMARKS_FOLDED), FOLD_LENGTH, 'lines');
  const rest = lines.length > REMARKS_FOLDED ? `\n- … and ${lines.length - REMARKS_FOLDED} more` : '';
  return [`\n<details><summary>${title}</summary>\n\n${shown}${rest}\n\n</details>`];
}

/** As many whole lines as there is room for, then a count of the rest. */
function fit(lines: string[], room: number, noun: string): string {
  let used = 0;
  const end = lines.findIndex((line) => (used += line.length + 1) > room);
  if (end < 0) return lines.join('\n');
  return `${lines.slice(0, end).join('\n')}\n\n… and ${lines.length - end} more ${noun}, left out for size.`;
}

function text(raw: string): string {
  return (
    printable(shorten(raw, 1000))
      .replace(/[\\`*_[\]<>|~&$#]/g, '\\$&')
      // A bare URL would become a link that keeps those backslashes.
      .replace(/:(?=\/\/)|(?<=www)\./gi, '\\$&')
      // Hosts find mentions, references and emoji after parsing, so only an invisible joiner stops them.
      .replace(/@(?=\w)|[#!](?=\d)|:(?=[\w+-]+:)/g, '$&&#8288;')
      .replaceAll('\n', '<br>')
  );
}

function code(raw: string): string {
  const content = printable(shorten(raw, 1000)).replaceAll('\n', ' ');
  const longest = Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longest + 1);
  return longest > 0 ? `${fence} ${content} ${fence}` : `${fence}${content}${fence}`;
}
