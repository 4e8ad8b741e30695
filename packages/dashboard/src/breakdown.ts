import { append, compareText, groupBy } from '@betterest/results';
import type { Debt } from './model.js';
import { shorten } from './wording.js';

export interface Share {
  name: string;
  count: number;
  /** The names that it stands for, when there may be several. */
  names?: string[];
}

export const NO_OWNER = '(no owner)';
const WORDING_LENGTH = 100;
const PARTICULARS = /(?<!\w)(['"`]).*?\1(?!\w)|\b\d+\b/g;

/** The ways to divide the debt: each gives the names under which an issue counts. */
export const facets = {
  test: ({ test }: Debt): string[] => [test],
  rule: ({ rule }: Debt): string[] => [rule],
  owner: ({ owners }: Debt): string[] => (owners.length > 0 ? owners : [NO_OWNER]),
  file: ({ path }: Debt): string[] => [path],
  reason: ({ reason }: Debt): string[] => (reason === undefined ? [] : [reason]),
  task: ({ tasks = [] }: Debt): string[] => tasks,
};

export type Facet = keyof typeof facets;

/** Largest first. */
export function breakdown(issues: Debt[], facet: Facet): Share[] {
  return groupsOf(issues, facets[facet]).map(([name, { length }]) => ({ name, count: length }));
}

/** A folder counts all that is under it. One whose issues all lie in one subfolder leaves the row to that. */
export function byFolder(files: Share[]): Share[] {
  const foldersOf = ({ name }: Share): string[] =>
    [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index + 1));
  const folders = groupsOf(files, foldersOf)
    .map(([name, inside]) => ({ name, count: sum(inside) }))
    .sort((a, b) => b.count - a.count || compareText(a.name, b.name));
  const passedOn = new Set(folders.map(({ name, count }) => `${count} ${parentOf(name)}`));
  return folders.filter(({ name, count }) => !passedOn.has(`${count} ${name}`));
}

/** Owners who have the very same issues share a row. */
export function byOwner(issues: Debt[]): Share[] {
  const onePerFile = new Map(issues.map((issue) => [issue.path, issue]));
  const teams = [...new Set([...onePerFile.values()].map((issue) => facets.owner(issue).join('\n')))];
  const members = teams.map((team) => team.split('\n'));
  const teamsOf = ({ name }: Share): string => members.map((team) => Number(team.includes(name))).join('');
  return [...groupBy(breakdown(issues, 'owner'), teamsOf).values()].map((equals) => {
    const names = equals.map(({ name }) => name);
    return { name: names.join(' '), names, count: equals[0]?.count ?? 0 };
  });
}

export function nearestToClean(files: Share[]): Share[] {
  return files.toSorted((a, b) => a.count - b.count);
}

/** What a rule says most often, without the names and numbers if those vary. Empty where the test is its own rule, whose name says enough. */
export function wordingOf(issues: Debt[], name: string): string {
  const own = issues.filter(({ rule, test }) => rule === name && test !== name);
  const messages = groupsOf(own, ({ message }) => [message]);
  const shapes = groupsOf(messages, ([message]) => [
    message.replace(/\n.*/s, '').replace(PARTICULARS, '$1…$1'),
  ])
    .map(([shape, alike]) => ({
      shape,
      alike,
      count: alike.reduce((total, [, some]) => total + some.length, 0),
    }))
    .sort((a, b) => b.count - a.count);
  const { shape = '', alike = [] } = shapes[0] ?? {};
  return shorten((alike.length === 1 && alike[0]?.[0].replace(/\n.*/s, '')) || shape, WORDING_LENGTH);
}

/** Divides issues by what their common folder holds directly: subfolders, with all that is under them, and files. */
export function folderNamer(issues: Debt[]): (issue: Debt) => string {
  const folder = commonFolder(breakdown(issues, 'file'));
  return ({ path }) => partOf(path, folder);
}

/** The deepest folder that holds all these files. Empty for the top. */
export function commonFolder(files: Share[]): string {
  let folder = parentOf(files[0]?.name ?? '');
  for (const { name } of files) while (!name.startsWith(folder)) folder = parentOf(folder);
  return folder;
}

/** The file itself, or the subfolder that leads to it. */
export function partOf(path: string, folder: string): string {
  return path.slice(0, path.indexOf('/', folder.length) + 1) || path;
}

function parentOf(path: string): string {
  return path.slice(0, path.slice(0, -1).lastIndexOf('/') + 1);
}

/** Largest first. An item with two names is in both groups. */
export function groupsOf<Item>(items: Item[], namesOf: (item: Item) => string[]): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) for (const name of namesOf(item)) append(groups, name, item);
  return [...groups].sort((a, b) => b[1].length - a[1].length || compareText(a[0], b[0]));
}

export function sum(items: { count: number }[]): number {
  return items.reduce((total, { count }) => total + count, 0);
}
