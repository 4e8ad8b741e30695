import { compareStored, contain, recordedValue } from '@betterest/core';
import type { Hidden, Measured, MeasuredIssues, MeasuredValue, ReportedIssue } from '@betterest/core';
import { digest, isFile, relativePath, toFailure } from '@betterest/kit';
import type { Failure, FileDefinition, ValueDefinition } from '@betterest/kit';
import { issuesEntry, parseJson } from '@betterest/results';
import type { Branch } from './branch.js';
import { causeOf } from './causes.js';
import { isAboutComment, isBare, wasInRange, type NewComment } from './comments.js';
import { findHiddenIssues } from './hidden-issues.js';
import type { Subject } from './subjects.js';

/** With what a waiver knows it by. */
export interface Keyed extends Hidden {
  key: string;
}

/** What one test's measurement by the base's yardstick shows that the ordinary run does not. */
export async function judgeByBase(subject: Subject, result: Measured, branch: Branch): Promise<Keyed[]> {
  const { name, definition } = subject.test;
  const failed = (failure: Failure): Keyed[] => [
    unmeasured({ test: name, cause: causeOf(subject, branch) }, failure, subject.comments, branch),
  ];
  if (result.kind === 'failed') return failed(result.failure);
  try {
    if (definition?.kind === 'issues' && result.kind === 'issues')
      return await hiddenIssues(subject, definition, result, branch);
    if (definition?.kind === 'value' && result.kind === 'value')
      return await contain([name], branch.settings, () => hiddenValue(subject, definition, result, branch));
    throw new TypeError('The measurement is of another kind of test.');
  } catch (error) {
    return failed(toFailure(error));
  }
}

/** Nobody knows what this hides, so a reason holds only while the yardstick stays as it is. */
export function unmeasured(
  about: Pick<Hidden, 'test' | 'cause'>,
  failure: Failure,
  comments: NewComment[],
  { changes, yardstick }: Branch,
): Keyed {
  const parts = [
    ...[...yardstick.atBase.keys()].map((path) => [path, changes.textNow(path)?.replaceAll('\r\n', '\n')]),
    ...comments.filter(isBare).map(({ path, text }) => [path, text]),
  ].map(([path = '', text]) => JSON.stringify([relativePath(changes.top, path), text]));
  return { ...about, failure, key: `yardstick ${digest(parts.sort().join()).slice(0, 12)}` };
}

async function hiddenIssues(
  subject: Subject,
  definition: FileDefinition,
  measured: MeasuredIssues,
  branch: Branch,
): Promise<Keyed[]> {
  const { test, isStillJudged, comments } = subject;
  const { base, changes, yardstick, outcome, context } = branch;
  const recorded = base.results.tests.get(test.name);
  // Betterer drops a test from its file once the goal is met. In V3, a test without an entry had not started.
  if (!recorded && base.results.format === 'v3' && base.results.tests.size > 0) return [];
  const entry = recorded?.kind === 'issues' ? recorded : issuesEntry([]);
  const view = { name: test.name, definition, entry, measured, isStillJudged };
  const isInBranchCode = ({ path }: ReportedIssue): boolean =>
    !yardstick.atBase.has(path) && (changes.has(path) || !isFile(path));
  return (await findHiddenIssues(view, outcome.summary, context))
    .filter(
      (issue) => isInBranchCode(issue) && !isAboutComment(issue, comments) && !wasInRange(issue, comments),
    )
    .map((issue) => ({
      test: test.name,
      issue,
      key: keyOf(issue, definition),
      cause: causeOf(subject, branch, issue),
    }));
}

export function keyOf(
  { rule, message, fingerprint }: ReportedIssue,
  { forbidGrowth }: FileDefinition,
): string {
  const identity = digest(fingerprint.text + fingerprint.scope + (forbidGrowth ? message : ''));
  return `${rule} ${identity.slice(0, 8)}`.trim();
}

async function hiddenValue(
  subject: Subject,
  definition: ValueDefinition,
  { stored }: MeasuredValue,
  branch: Branch,
): Promise<Keyed[]> {
  const { name } = subject.test;
  const { base, settings, outcome, waivers } = branch;
  const before = recordedValue(base.results.tests.get(name));
  if (!before || outcome.summary.tests.some((test) => test.name === name && test.status === 'worse'))
    return [];
  const isWorse = async (value: unknown, than: unknown): Promise<boolean> =>
    (await compareStored(definition, value, than, settings.resultsPath)) === 'worse';
  // Data that the config imports is taken for a helper, so the branch's own value may tell more.
  const own = branch.measured.get(name);
  const now = own?.kind === 'value' && (await isWorse(own.stored, stored)) ? own.stored : stored;
  const reported = outcome.summary.base?.loosened.find(({ test }) => test === name);
  if (!(await isWorse(now, before.value)) || (reported && !(await isWorse(now, reported.now)))) return [];

  let key = JSON.stringify(now);
  for (const allowed of waivers.flatMap(({ test, file, covers }) => (test === name && !file ? covers : []))) {
    const value = parseJson(allowed);
    if (value !== undefined && !(await isWorse(now, value))) key = allowed;
  }
  return [{ test: name, before: before.value, now, key, cause: causeOf(subject, branch) }];
}
