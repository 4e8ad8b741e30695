import { compareText, concat, groupBy } from '@betterest/results';
import { facets, folderNamer } from '../breakdown.js';
import type { Debt } from '../model.js';

const SORTS = new Map<string, (issue: Debt) => string>([
  ['file', ({ path }) => path],
  ['rule', ({ rule }) => rule],
  ['message', ({ message }) => message],
  ['owners', (issue) => facets.owner(issue).join(' ')],
]);

export const GROUPS = ['file', 'folder', 'rule', 'test', 'owners'];

export interface Ordered {
  issues: Debt[];
  groupOf?: (issue: Debt) => { name: string; count: number };
}

/** Groups come largest first, and are sorted inside. Equal issues stay in the order of their paths and lines. */
export function orderIssues(issues: Debt[], sort: string, group: string): Ordered {
  const keyOf = SORTS.get(sort.replace(/^-/, ''));
  const sign = sort.startsWith('-') ? -1 : 1;
  // There are far fewer keys to compare than issues.
  const runs = keyOf && [...groupBy(issues, keyOf)].sort(([a], [b]) => sign * compareText(a, b));
  const sorted = runs ? concat(runs.map(([, run]) => run)) : issues;
  const nameOf = namerFor(group, issues);
  if (!nameOf) return { issues: sorted };
  const groups = groupBy(sorted, nameOf);
  return {
    issues: concat([...groups.values()].sort((a, b) => b.length - a.length)),
    groupOf: (issue) => ({ name: nameOf(issue), count: groups.get(nameOf(issue))?.length ?? 0 }),
  };
}

function namerFor(group: string, issues: Debt[]): ((issue: Debt) => string) | undefined {
  if (group === 'test') return ({ test }) => test;
  if (group === 'folder') return folderNamer(issues);
  return SORTS.get(group);
}
