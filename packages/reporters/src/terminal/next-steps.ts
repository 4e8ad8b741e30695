import type { RunSummary, TestSummary } from '@betterest/core';
import { plural, relativePath } from '@betterest/kit';
import { dropCommand } from '../not-measured.js';

import { oneLine, shellWord } from './style.js';

/** What the run did to the record, and what the person should do now. */
export function nextSteps(
  { tests, cwd, resultsPath, written, base }: RunSummary,
  { strict = false } = {},
): string[] {
  const file = oneLine(relativePath(cwd, resultsPath));
  const having = (problem: TestSummary['problem']): TestSummary[] =>
    tests.filter((test) => test.problem === problem);
  const [worse, unrecorded] = [having('worse'), having('unrecorded')];
  const [failed, expired] = [having('failed'), having('expired')];
  const finished = tests.filter(({ status, canGraduate }) => written && status === 'better' && canGraduate);
  const unmeasured = tests.filter(
    (it) => it.problem !== 'worse' && it.notMeasured.some((row) => !row.isDropped),
  );
  const inherited = new Set(base?.inherited.map(({ issue }) => issue));
  const own = worse.find(({ added }) => added.length === 0 || added.some((issue) => !inherited.has(issue)));
  const advice = strict || !own ? '' : ` Fix that, or record why it stays: ${acceptCommand(own, cwd)}`;
  return [
    tests.length === 0 && 'The config has no tests. Add one with `betterer add`.',
    written && `Updated ${file}.`,
    ...finished.map(({ name }) => graduationAdvice(name)),
    tests.some(({ status }) => status === 'obsolete') &&
      'A test that is not in the config keeps its record until `betterer remove TEST`.',
    ...unmeasured.map(
      (test) =>
        `If what was not measured is no longer wanted, drop just those rows: ${oneLine(dropCommand(test))}`,
    ),
    unrecorded.length > 0 &&
      `${file} is out of date for ${plural(unrecorded.length, 'test')}. Run \`betterer\` and commit it.`,
    expired.length > 0 &&
      `${plural(expired.length, 'test')} missed a deadline. Meet the goal, or move the deadline.`,
    worse.length > 0 && `${plural(worse.length, 'test')} got worse.${advice}`,
    failed.length > 0 && `${plural(failed.length, 'test')} could not be measured, so this run cannot pass.`,
  ].filter((line) => line !== false);
}

export function graduationAdvice(test: string): string {
  return `${oneLine(test)} is finished. Move it into your own config: betterer graduate ${shellWord(test)}`;
}

// Without the line: the issue's place is printed once, where it is described.
function acceptCommand({ name, added }: TestSummary, cwd: string): string {
  const paths = new Set(added.map(({ path }) => path));
  const [only] = paths.size === 1 ? paths : [];
  const what = only === undefined ? `-f ${shellWord(name)}` : shellWord(relativePath(cwd, only));
  return `betterer accept ${what} --reason "…"`;
}
