import { isDeepStrictEqual } from 'node:util';
import { filterNames, selectTests } from '@betterest/core';
import type { ConfigApi, Filter, LoadedTest, Measured } from '@betterest/core';
import { traitsOf, type Definition, type FindSuppressions } from '@betterest/kit';
import type { Branch } from './branch.js';
import { findNewComments, isBare, type NewComment } from './comments.js';
import { tellsAll } from './yardstick.js';

/** One of the base's tests, and what has become of it. */
interface BaseTest {
  test: LoadedTest;
  /** The branch's test that measures the same, under whatever name. */
  counterpart: LoadedTest | undefined;
  /** The branch runs a test of this name, and judges it no less strictly. */
  isStillJudged: boolean;
  /** What the branch did to it, if anything. */
  change: 'removed or renamed' | 'skipped' | 'recorded afresh' | 'changed' | undefined;
}

/** One of the base's tests, and how far the branch's changes to the yardstick reach it. */
export interface Subject extends BaseTest {
  /** The new ones that its tool obeys. */
  comments: NewComment[];
  /** What must be measured again. */
  remeasure: 'all' | 'changed files' | 'none';
}

/** The tests that the base ran, but for those that this run's filters leave out. */
export function toSubjects(
  atBase: LoadedTest[],
  branch: Branch,
  filters: readonly Filter[],
): { subjects: Subject[]; comments: NewComment[] } {
  const names = branch.tests.map(({ name }) => name);
  const chosen = filterNames(names, filters);
  const tests = selectTests(atBase, [])
    .filter(({ name }) => chosen.includes(name) || !names.includes(name))
    .map((test): BaseTest => {
      const it = follow(test, branch);
      return wasDropped(test, branch)
        ? { ...it, isStillJudged: false, change: it.change ?? 'recorded afresh' }
        : it;
    });
  const { changes, yardstick } = branch;
  const resultOf = ({ counterpart }: BaseTest): Measured | undefined =>
    counterpart && branch.measured.get(counterpart.name);
  const finders = tests.map((it) => commentsOf(it.counterpart ?? it.test, resultOf(it), branch.api));
  const inUse = [...new Set(finders)].filter((find) => find !== undefined);
  const all = findNewComments(changes, inUse, {
    isCode: (path) => !yardstick.atBase.has(path),
    forbidSwaps: tests.some(
      ({ test: { definition } }, index) =>
        finders[index] && definition?.kind === 'issues' && definition.forbidSwaps,
    ),
  });
  const subjects = tests.map((it, index): Subject => {
    const { definition } = it.test;
    const obeyed = all.filter(({ foundBy }) => foundBy.some((find) => find === finders[index]));
    if (!it.counterpart || yardstick.ofTool(it.counterpart.name).length > 0)
      return { ...it, comments: obeyed, remeasure: 'all' };
    const comments = obeyed.filter(({ path }) => covers(it, resultOf(it), path));
    // A user's own function may need all its files at once.
    const isSplittable = definition?.kind === 'issues' && traitsOf(definition.adapter).takesBatches;
    return {
      ...it,
      comments,
      remeasure: !comments.some(isBare) ? 'none' : isSplittable ? 'changed files' : 'all',
    };
  });
  return { subjects, comments: all };
}

/** A test that finds its own files names only those with issues, and a value names none. */
function covers({ test: { definition } }: BaseTest, result: Measured | undefined, path: string): boolean {
  if (definition?.kind !== 'issues' || result?.kind !== 'issues') return true;
  return definition.adapter.records === 'found' || result.files.has(path);
}

/** A test that may run any tool is held to the comments of all that we know. */
function commentsOf(
  test: LoadedTest,
  measured: Measured | undefined,
  api: ConfigApi,
): FindSuppressions | undefined {
  const own = test.definition?.kind === 'issues' ? test.definition.adapter.suppressions : undefined;
  return own ?? (tellsAll(test, measured) ? undefined : api.suppressions);
}

function follow(test: LoadedTest, { tests, measured, yardstick }: Branch): BaseTest {
  const namesake = tests.find(({ name }) => name === test.name);
  const running = namesake && measured.has(namesake.name) ? namesake : undefined;
  if (running && yardstick.ofConfig.length === 0)
    return { test, counterpart: running, isStillJudged: true, change: undefined };
  const counterpart = [...(running ? [running] : []), ...tests].find(
    (other) => measured.has(other.name) && measuresTheSame(test.definition, other.definition),
  );
  const isStillJudged = isAsStrict(running?.definition, test.definition);
  if (!running)
    return { test, counterpart, isStillJudged, change: namesake ? 'skipped' : 'removed or renamed' };
  return {
    test,
    counterpart,
    isStillJudged,
    change: counterpart === running && isStillJudged ? undefined : 'changed',
  };
}

/** Betterer drops a test from its file once it has no issues, so one that has some again looks new. */
function wasDropped({ name, definition }: LoadedTest, { base: { results }, measured }: Branch): boolean {
  const result = measured.get(name);
  if (results.format !== 'v2' || results.tests.has(name) || definition?.goal) return false;
  return result?.kind === 'issues' && [...result.files.values()].some(({ issues }) => issues.length > 0);
}

/** Functions of the user's never compare equal, as what they close over may differ. */
function measuresTheSame(left: Definition | undefined, right: Definition | undefined): boolean {
  if (left?.kind !== 'issues' || right?.kind !== 'issues') return false;
  const parts = ['adapter', 'options', 'include', 'exclude', 'perPackage'] as const;
  return parts.every((part) => isDeepStrictEqual(left[part], right[part]));
}

function isAsStrict(now: Definition | undefined, before: Definition | undefined): boolean {
  if (now?.kind !== 'issues' || before?.kind !== 'issues') return false;
  const keeps = (flag: 'forbidSwaps' | 'forbidGrowth'): boolean => Boolean(now[flag]) || !before[flag];
  return now.constraint === before.constraint && keeps('forbidSwaps') && keeps('forbidGrowth');
}
