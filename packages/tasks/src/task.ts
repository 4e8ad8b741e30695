import type { Settings } from '@betterest/core';
import {
  findPackages,
  ownerAmong,
  relativePath,
  type Context,
  type DiskView,
  type FileDefinition,
} from '@betterest/kit';
import { groupBy } from '@betterest/results';

import type { CurrentIssue } from './issues.js';

/**
 * - `fix`: what `betterer fix` can do alone.
 * - `cause`: one edit, such as to a declaration or an import.
 * - `convert`: a file of a `files()` test.
 * - `finish`: the last issues of a test, a rule or a package.
 * - `file`: one rule's issues in one file, where nothing better is known.
 */
export type TaskKind = 'fix' | 'cause' | 'convert' | 'finish' | 'file';

/** Something to do, and the issues that it should clear. Lines and columns start at 1. */
export interface NextTask {
  /** What `betterer list --task` takes. It outlasts edits that only move the place. */
  id: string;
  kind: TaskKind;
  test: string;
  /** Absolute. */
  path: string;
  line: number;
  column: number;
  /** What is wrong and what to do, in whole sentences. */
  message: string;
  issues: CurrentIssue[];
  /** Whether the edit may clear more or fewer than `issues`. */
  isEstimate: boolean;
}

export interface Proposal extends Omit<NextTask, 'id' | 'test'> {
  /** Tells it from others of its kind in its file. */
  subject: string;
}

/** One test, as each kind of task is given it. */
export interface TestIssues {
  test: { name: string; root: string; definition: FileDefinition };
  all: CurrentIssue[];
  chosen: CurrentIssue[];
  context: Context;
  disk: DiskView;
  settings: Settings;
}

/** One that starts at the first of its issues. */
export function proposalFor(
  issues: CurrentIssue[],
  parts: Pick<Proposal, 'kind' | 'subject' | 'message'>,
): Proposal[] {
  const isEstimate = parts.kind === 'fix';
  return issues
    .slice(0, 1)
    .map(({ path, line, column }) => ({ ...parts, path, line, column, issues, isEstimate }));
}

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
