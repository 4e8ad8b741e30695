import type { Filter, GuardReview, LoadedTest, Measured } from '@betterest/core';
import { RatchetError, toFailure, type PathTest } from '@betterest/kit';
import type { TreeRunner } from '../tree/tree-runner.js';
import type { Branch } from './branch.js';
import { isBare, withoutNewComments } from './comments.js';
import { findSilenced, type Watched } from './find-silenced.js';
import { judgeByBase, unmeasured, type Keyed } from './judge-by-base.js';
import { toSubjects, type Subject } from './subjects.js';
import { dropSetUpAway } from './set-up-away.js';

export interface Findings extends Omit<GuardReview, 'hidden'> {
  hidden: Keyed[];
}

interface Measurement extends Omit<Findings, 'suppressed'> {
  /** The base's tests, where its config was loaded. */
  subjects?: Subject[];
  /** What those found that were measured again. */
  fresh?: Map<string, Measured>;
}

const NOTHING: Measurement = { hidden: [], measured: [] };

/** Measures the branch's code with the base's yardstick, as far as that differs from the branch's own. */
export async function findHidden(branch: Branch, filters: readonly Filter[]): Promise<Findings> {
  const { base, yardstick } = branch;
  const unchanged = { ...yardstick, atBase: new Map(), ofConfig: [], ofTool: () => [] };
  const asIfUnchanged: Branch = { ...branch, yardstick: unchanged };
  const { subjects, comments } = toSubjects(branch.tests, asIfUnchanged, filters);
  const suppressed = comments.flatMap((comment) => {
    const { path, line, text, reason } = comment;
    const test = subjects.find((subject) => subject.comments.includes(comment))?.test.name;
    return test === undefined || reason === undefined ? [] : { test, path, line, text, reason };
  });
  const isFirstConfig = yardstick.baseConfigPaths.length === 0 && base.results.tests.size === 0;
  if (isFirstConfig) return { ...NOTHING, suppressed };

  const isConfig = (path = ''): boolean => yardstick.atBase.has(path);
  const obeyed = subjects.flatMap((subject) => subject.comments.filter(isBare));
  const isReached =
    yardstick.ofConfig.length > 0 ||
    obeyed.some(({ path }) => !isConfig(path)) ||
    subjects.some(({ test, change }) => change !== undefined || yardstick.ofTool(test.name).length > 0);
  try {
    const inCode = isReached ? await byBase(branch, filters) : NOTHING;
    // A config is code too, but the base's yardstick has the base's text there.
    const inConfigs = obeyed.some(({ path }) => isConfig(path))
      ? await branch.runWith('branch', new Map(), (runner) => measureAgain(runner, asIfUnchanged, filters))
      : NOTHING;
    const silenced = await findSilenced(watchedAmong(inCode.subjects ?? subjects, branch), branch);
    return {
      hidden: [
        ...inCode.hidden,
        ...inConfigs.hidden.filter(({ issue }) => isConfig(issue?.path)),
        ...silenced.hidden,
        ...(await silencedInRemoved(inCode, branch)),
      ],
      measured: [...new Set([...inCode.measured, ...inConfigs.measured, ...silenced.measured])],
      suppressed,
    };
  } catch (error) {
    // A config that cannot be loaded has no tests to name.
    const test = branch.settings.configPaths.map(branch.nameOf).join(', ');
    const cause = `a change to ${[...yardstick.atBase.keys()].map(branch.nameOf).join(', ') || 'comments'}`;
    return {
      ...NOTHING,
      hidden: [unmeasured({ test, cause }, toFailure(error), obeyed, branch)],
      suppressed,
    };
  }
}

/** A test that has graduated is gone from the branch, so only the base's yardstick can show what silenced it. */
async function silencedInRemoved(
  { subjects = [], fresh = new Map() }: Measurement,
  branch: Branch,
): Promise<Keyed[]> {
  const removed = subjects.filter(
    (it) => it.change === 'removed or renamed' && !it.counterpart && forbids(it.test),
  );
  const runWith: Branch['runWith'] = (_, overlay, work) =>
    branch.runWith('base', new Map([...branch.yardstick.atBase, ...overlay]), work);
  const watched = removed.map(({ test }) => ({ name: test.name, test }));
  return (await findSilenced(watched, { ...branch, measured: fresh, runWith })).hidden;
}

function forbids({ definition }: LoadedTest): boolean {
  return definition?.kind === 'issues' && !!definition.forbidSilencing;
}

/** The base's word counts too, so that a branch cannot drop the method along with the rows. */
function watchedAmong(subjects: Subject[], { tests }: Branch): Watched[] {
  return subjects.flatMap(({ test: old, counterpart }) => {
    const test = counterpart ?? tests.find(({ name }) => name === old.name);
    return test && (forbids(old) || forbids(test)) ? { name: old.name, test } : [];
  });
}

async function byBase(branch: Branch, filters: readonly Filter[]): Promise<Measurement> {
  const { atBase, baseConfigPaths } = branch.yardstick;
  if (baseConfigPaths.length === 0)
    throw new RatchetError('CONFIG_MISSING', 'The base has a record, but no config of this name.');
  const found = await branch.runWith('base', atBase, (runner) => measureAgain(runner, branch, filters));
  return { ...found, hidden: await dropSetUpAway(found.hidden, branch) };
}

async function measureAgain(
  runner: TreeRunner,
  branch: Branch,
  filters: readonly Filter[],
): Promise<Measurement> {
  const { subjects, comments } = toSubjects(runner.tests, branch, filters);
  runner.edit(withoutNewComments(comments));
  const measure = async (
    remeasure: Subject['remeasure'],
    isWanted: PathTest,
  ): Promise<Map<string, Measured>> => {
    const tests = subjects.filter((subject) => subject.remeasure === remeasure).map(({ test }) => test);
    return tests.length > 0 ? runner.measure({ tests, record: branch.base.results }, isWanted) : new Map();
  };
  const fresh = new Map([
    ...(await measure('all', () => true)),
    ...(await measure('changed files', (path) => branch.changes.atBase.has(path))),
  ]);
  const hidden: Keyed[][] = [];
  for (const subject of subjects) {
    const { test, counterpart, change } = subject;
    const result = fresh.get(test.name) ?? (change && counterpart && branch.measured.get(counterpart.name));
    if (result) hidden.push(await judgeByBase(subject, result, branch));
  }
  return { hidden: hidden.flat(), measured: [...fresh.keys()], subjects, fresh };
}
