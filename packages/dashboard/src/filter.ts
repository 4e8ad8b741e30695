import { groupBy } from '@betterest/results';
import { facets, NO_OWNER, sum } from './breakdown.js';
import type { Debt, Hiding, Report, TestReport } from './model.js';
import { paceOf } from './pace.js';

export type FilterKey = (typeof FILTER_KEYS)[number];

/** An issue must meet every part, and any one value of a part. */
export type DebtFilter = Partial<Record<FilterKey, string[]>>;

type Matches = (issue: Debt) => boolean;

export const FILTER_KEYS = ['test', 'rule', 'folder', 'file', 'owner', 'reason', 'task', 'search'] as const;

/** The parts that are in force. */
export function partsOf(filter: DebtFilter): [FilterKey, string[]][] {
  return FILTER_KEYS.flatMap((key): [FilterKey, string[]][] => {
    const values = filter[key] ?? [];
    return values.length > 0 ? [[key, values]] : [];
  });
}

/** The report of the issues that a filter leaves, with their own totals, history and pace. */
export function narrow(report: Report, filter: DebtFilter): Report {
  const parts = partsOf(filter);
  if (parts.length === 0) return report;
  const conditions = parts.map(([key, values]) => conditionOf(key, values));
  const matches: Matches = (issue) => conditions.every((holds) => holds(issue));
  const issues = report.issues.filter(matches);
  const byTest = groupBy(issues, ({ test }) => test);
  const isWhole = parts.every(([key]) => key === 'test');
  const isChosen = (name: string): boolean => isWhole && filter.test?.includes(name) === true;
  const tests = report.tests.flatMap((test) => {
    if (isChosen(test.name)) return test;
    // The past knows no tasks.
    const past = filter.task?.length ? { ...test, points: test.points.slice(-1), changes: [] } : test;
    return narrowTest(past, byTest.get(test.name)?.length ?? 0, matches, report.time);
  });
  const hidden = report.hidden.flatMap((it) => (isChosen(it.test) ? it : narrowHiding(it, matches)));
  return { ...report, issues, tests, hidden };
}

/** For a report that will hold nothing else, and so must say what it leaves out. */
export function narrowForGood(report: Report, filter: DebtFilter): Report {
  const words = partsOf(filter).map(
    ([key, values]) => `${key} ${values.map((it) => `"${it}"`).join(' or ')}`,
  );
  if (words.length === 0) return report;
  const narrowed = narrow(report, filter);
  const { issues, tasks, links, notes } = narrowed;
  const ids = new Set(issues.flatMap(facets.task));
  const left = tasks.filter(({ id }) => ids.has(id));
  const paths = new Set([...issues, ...left].map(({ path }) => path));
  const lead = issues.length > 0 ? 'This report has only the issues that match' : 'No issue matches';
  return {
    ...narrowed,
    tasks: left,
    links: { ...links, files: links.files.filter(([path]) => paths.has(path)) },
    notes: [`${lead} ${words.join(' and ')}.`, ...notes],
  };
}

export function conditionOf(key: FilterKey, values: string[]): Matches {
  if (key === 'folder') {
    const folders = values.map((name) => name.replace(/([^/])$/, '$1/'));
    return ({ path }) => folders.some((folder) => path.startsWith(folder));
  }
  if (key === 'search') {
    const searches = values.map((text) => text.split(/\s+/).map(searchFor));
    return (issue) => searches.some((words) => words.every((isIn) => isIn(issue)));
  }
  const isWanted = key === 'owner' ? ownerAmong(values) : (name: string) => values.includes(name);
  return (issue) => facets[key](issue).some(isWanted);
}

function searchFor(word: string): Matches {
  const forms = new Set([word.normalize('NFC'), word.normalize('NFD')]);
  const source = [...forms].map((form) => form.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|');
  const pattern = new RegExp(source, 'i');
  const isIn = (text: string): boolean => pattern.test(text);
  return ({ test, path, rule, message, reason = '', owners }) =>
    isIn(path) || isIn(message) || isIn(rule) || isIn(test) || isIn(reason) || owners.some(isIn);
}

/** GitHub ignores case, and PowerShell takes a word that starts with @ for its own syntax. */
function ownerAmong(values: string[]): (name: string) => boolean {
  const plain = (name: string): string =>
    name === NO_OWNER ? 'unowned' : name.replace(/^@/, '').toLowerCase();
  const wanted = values.map(plain);
  return (name) => wanted.includes(plain(name));
}

/** Nothing for a value, which lies in no file, and for a test that never had such an issue. */
function narrowTest(test: TestReport, count: number, matches: Matches, now: number): TestReport[] {
  const changes = test.changes.filter(matches);
  if (test.kind === 'value' || (count === 0 && changes.length === 0)) return [];
  const byPoint = groupBy(changes, ({ point }) => point);
  let value = changes.reduce((then, change) => then - change.count, count);
  const points = test.points.map(({ time }, index) => {
    for (const change of byPoint.get(index) ?? []) value += change.count;
    return { time, value };
  });
  // Only a goal of zero says what a part must reach.
  const { goal, deadline, ...rest } = test;
  const target = { ...rest, goalMet: goal === 0 && count === 0, ...(goal === 0 && { goal, deadline }) };
  return [{ ...target, value: count, points, changes, pace: paceOf(points, target, now) }];
}

function narrowHiding(hiding: Hiding, matches: Matches): Hiding[] {
  const { test, cause, reason } = hiding;
  const files = hiding.files.filter((file) => matches({ ...file, test, rule: test, message: cause, reason }));
  return files.length > 0 ? [{ ...hiding, files, count: sum(files) }] : [];
}
