import { conditionOf, facets, folderNamer, groupsOf, NO_OWNER } from '@betterest/dashboard';
import { listSome, remember, selector, type FilePattern } from '@betterest/kit';
import type { CurrentIssue } from './issues.js';

/** An issue must meet every part, and any one value of a part. */
export interface IssueFilter {
  /** Files, folders or globs, from `cwd`. */
  includes: string[];
  excludes: FilePattern[];
  rules: string[];
  owners: string[];
  isNew: boolean;
}

/** A value that the user gave: in words that can follow "No issue", what meets it, and whose names to offer. */
type Value = [words: string, meets: (issue: CurrentIssue) => boolean, offers?: 'rule' | 'owner'];

const MOST_OFFERED = 10;

/** `notices` name each value that matches nothing. */
export function filterIssues(
  all: CurrentIssue[],
  filter: IssueFilter,
  cwd: string,
): { issues: CurrentIssue[]; notices: string[] } {
  const parts = partsOf(filter, cwd).filter(({ length }) => length > 0);
  const issues = all.filter((issue) => parts.every((values) => values.some(([, meets]) => meets(issue))));
  if (all.length === 0) return { issues, notices: [] };
  const notices = parts
    .flat()
    .filter(([, meets]) => !all.some(meets))
    .map(([words, , offers]) => `No issue ${words}.${offers ? ` ${offer(all, offers)}` : ''}`);
  if (issues.length === 0 && notices.length === 0) notices.push('No issue matches all of these filters.');
  return { issues, notices };
}

/** As the report groups them, largest first. An issue with two owners counts for both. */
export function groupIssues(
  issues: CurrentIssue[],
  by: keyof typeof facets | 'folder',
): [string, CurrentIssue[]][] {
  const folderOf = folderNamer(issues);
  const groups = groupsOf(issues, by === 'folder' ? (issue) => [folderOf(issue)] : facets[by]);
  return groups.map(([name, group]) => [name === NO_OWNER ? 'unowned' : name, group]);
}

function partsOf({ includes, excludes, rules, owners, isNew }: IssueFilter, cwd: string): Value[][] {
  const inFiles = (globs: string[], leftOut: FilePattern[]): Value[1] => {
    const [selects, known] = [selector(cwd, globs, leftOut), new Map<string, boolean>()];
    return ({ path }) => remember(known, path, () => selects(path));
  };
  const negated = includes.filter((glob) => /^!(?!\()/.test(glob));
  return [
    includes
      .filter((glob) => !negated.includes(glob))
      .map((glob) => [`is in "${glob}"`, inFiles([glob], [])]),
    [['is left after the exclusions', inFiles(negated, excludes)]],
    rules.map((name) => [`has the rule "${name}"`, conditionOf('rule', [name]), 'rule']),
    owners.map((name) => [`has the owner "${name}"`, conditionOf('owner', [name]), 'owner']),
    isNew ? [['is new', (issue) => issue.isNew]] : [],
  ];
}

function offer(all: CurrentIssue[], by: 'rule' | 'owner'): string {
  if (by === 'owner' && all.every(({ owners }) => owners.length === 0))
    return 'Owners come from a CODEOWNERS file, and none names a file with issues.';
  const names = groupIssues(all, by).map(([name]) => name);
  return `The ${by}s with issues are: ${listSome(names, MOST_OFFERED)}.`;
}
