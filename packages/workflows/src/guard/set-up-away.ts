import type { LoadedTest, Measured, ReportedIssue } from '@betterest/core';
import { SourceFile } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import { measureWith, type Branch } from './branch.js';
import { spanAt } from './edited-file.js';
import { issuesIn, matcher } from './hidden-issues.js';
import type { Keyed } from './judge-by-base.js';

/**
 * Leaves out what a change of set-up has made untrue. A name that the base did not know is such an issue if the
 * branch's yardstick still reports a misspelling of it: the rule is on, and the name has become known.
 */
export async function dropSetUpAway(hidden: Keyed[], branch: Branch): Promise<Keyed[]> {
  const covering = ({ path }: ReportedIssue): LoadedTest[] =>
    branch.tests.filter(({ name }) => filesOf(branch.measured.get(name))?.has(path));
  const isAboutName = (issue: ReportedIssue, { definition }: LoadedTest): boolean =>
    definition?.kind === 'issues' && definition.adapter.unknownNameRules?.test(issue.rule) === true;
  const parsesNow = ({ test, issue }: Keyed): boolean => {
    const file = issue?.rule === 'parse-error' && filesOf(branch.measured.get(test))?.get(issue.path);
    return !!file && !file.incomplete;
  };
  const rest = hidden.filter((it) => !parsesNow(it));
  const names = rest
    .flatMap(({ issue }) => issue ?? [])
    .filter((issue) => covering(issue).some((test) => isAboutName(issue, test)));
  if (names.length === 0) return rest;

  const isSeenAnyway = matcher([...branch.measured.values()].flatMap(issuesIn));
  const tests = branch.tests.filter((it) =>
    names.some((issue) => isAboutName(issue, it) && covering(issue).includes(it)),
  );
  const overlay = new Map(
    [...groupBy(names, ({ path }) => path)].map(([path, issues]) => [path, misspelt(path, issues, branch)]),
  );
  const probed = await measureWith(branch, overlay, tests, (path) => overlay.has(path));
  // A misspelling can be reported by a sister rule, such as one that suggests the right name.
  const asName = (issue: ReportedIssue): ReportedIssue => ({ ...issue, rule: 'unknown name' });
  const caught = [...probed.values()]
    .flatMap(issuesIn)
    .filter((issue) => tests.some((test) => isAboutName(issue, test)));
  const isCaught = matcher(caught.map(asName));
  const setUpAway = new Set(names.filter((issue) => !isSeenAnyway(issue) && isCaught(asName(issue))));
  return rest.filter(({ issue }) => !issue || !setUpAway.has(issue));
}

/** The last word of each flagged text gets another last letter, all through the file, so that tags still match. */
function misspelt(path: string, issues: ReportedIssue[], { context }: Branch): Buffer {
  const source = context.disk.read(path) ?? new SourceFile(path, '');
  const words = issues.map((issue) => {
    const { start, end } = spanAt(source, issue);
    return /([\w$]+)[^\w$]*$/.exec(source.text.slice(start, end))?.[1];
  });
  const misspell = (word: string): string => word.slice(0, -1) + (word.endsWith('Q') ? 'Z' : 'Q');
  return Buffer.from(
    source.text.replace(/[\w$]+/g, (word) => (words.includes(word) ? misspell(word) : word)),
  );
}

function filesOf(result: Measured | undefined): Extract<Measured, { kind: 'issues' }>['files'] | undefined {
  return result?.kind === 'issues' ? result.files : undefined;
}
