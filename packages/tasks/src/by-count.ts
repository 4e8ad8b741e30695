import { findPackages, ownerAmong, relativePath } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import type { TestIssues } from './find-tasks.js';
import type { CurrentIssue } from './issues.js';
import { proposalFor, type Proposal } from './task.js';

const NEARLY_ZERO = 5;

/** The test if it is nearly at zero, and otherwise each such rule and package. The nearest come first. */
export async function finishTasks({ test, all, chosen }: TestIssues): Promise<Proposal[]> {
  const isChosen = new Set(chosen);
  const finish = (subject: string, issues: CurrentIssue[]): Proposal[] => {
    if (issues.length > NEARLY_ZERO || !issues.every((issue) => isChosen.has(issue))) return [];
    const message = `${subject} is nearly at zero. Fix its last ${issues.length === 1 ? 'issue' : 'issues'}.`;
    return proposalFor(issues, { kind: 'finish', subject, message });
  };
  if (all.length <= NEARLY_ZERO) return finish('This test', all);
  const ownerOf = ownerAmong((await findPackages(test.root)).folders);
  const packages = [...groupBy(all, ({ path }) => ownerOf(path))].flatMap(([folder, issues]) =>
    folder ? finish(`The package ${relativePath(test.root, folder) || '.'}`, issues) : [],
  );
  // A type checker's codes cannot be turned on one at a time, so nothing is won when one is gone.
  const byRule = test.definition.adapter.escapes ? [] : [...groupBy(all, ({ rule }) => rule)];
  const rules = byRule.flatMap(([rule, issues]) => finish(`The rule ${rule}`, issues));
  return [...packages, ...rules].sort((one, other) => one.issues.length - other.issues.length);
}

export function fileTasks(issues: CurrentIssue[]): Proposal[] {
  return [...groupBy(issues, ({ path, rule }) => `${path}\0${rule}`).values()].flatMap((same) => {
    const { rule = '', message = '' } = same[0] ?? {};
    const which = same.length === 1 ? `this issue of ${rule}` : `this file's issues of ${rule}. The first`;
    const [opening] = message.split('\n', 1);
    return proposalFor(same, { kind: 'file', subject: rule, message: `Fix ${which}: ${opening}` });
  });
}
