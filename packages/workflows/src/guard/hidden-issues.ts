import { groupBy, issuesEntry, placedIssues, type FoundIssue, type IssuesEntry } from '@betterest/results';
import { compareIssues } from '@betterest/core';
import type { JudgeContext, Measured, MeasuredIssues, ReportedIssue, RunSummary } from '@betterest/core';
import type { FileDefinition } from '@betterest/kit';
import { mayHaveGrown } from '../base/review-base.js';

type Placed = { path: string; line?: number | undefined; rule: string; message: string };

export interface BaseView {
  name: string;
  definition: FileDefinition;
  entry: IssuesEntry;
  /** The branch's code, by the base's yardstick. */
  measured: MeasuredIssues;
  /** The branch has the test under this name, and judges it no less strictly. */
  isStillJudged: boolean;
}

/**
 * The issues that the base's yardstick finds, that its record does not hold, and that the run lets pass. Where
 * silencing is forbidden, a recorded issue that no test reports any more is hidden too.
 */
export async function findHiddenIssues(
  view: BaseView,
  summary: RunSummary,
  context: JudgeContext,
): Promise<ReportedIssue[]> {
  const { name, definition, entry, measured } = view;
  if (!definition.forbidSilencing && !(await isWorse(view, context))) return [];
  const isReported = matcher([
    ...summary.tests.flatMap((test) => [...(test.status === 'worse' ? test.added : []), ...test.accepted]),
    ...(summary.base?.loosened.flatMap(({ issue }) => issue ?? []) ?? []),
  ]);
  const isAllowed = matcher(
    summary.tests.flatMap((test) =>
      test.name === name && view.isStillJudged
        ? [...test.existing, ...test.added]
        : test.existing.filter(({ reason }) => reason !== undefined),
    ),
  );
  const [, unreported] = partition(measured, isReported);
  const [allowed, unseen] = partition(unreported, isAllowed);
  // The branch's own run has spent some of the base's rows, so those cannot also pay for what it does not see.
  const spent = new Set(
    compareIssues(definition, entry, allowed, context).pairs.map((it) => it.recorded.issue),
  );
  const left = issuesEntry(placedIssues(entry.files).filter(({ issue }) => !spent.has(issue)));
  const { added, pairs, onDisk } = compareIssues(definition, left, unseen, context);
  const isStillSeen = matcher(summary.tests.flatMap((test) => [...test.existing, ...test.added]));
  const dropped = (definition.forbidSilencing ? pairs : [])
    .map(({ found }) => found)
    .filter(({ path, issue }) => !isStillSeen({ ...issue, path: onDisk(path) }));
  return [...added, ...dropped].map(({ path, issue }) => ({ ...issue, path: onDisk(path) }));
}

async function isWorse(
  { name, definition, entry, measured }: BaseView,
  context: JudgeContext,
): Promise<boolean> {
  const { added, found, held, notMeasured } = compareIssues(definition, entry, measured, context);
  if (!definition.constraint) return added.length > 0;
  const now = issuesEntry([...found, ...held, ...notMeasured.map(({ row }) => row)]);
  return mayHaveGrown({ name, definition, before: entry, now }, context);
}

/** The issues that pass a test, and the others. */
function partition(
  measured: MeasuredIssues,
  passes: (issue: ReportedIssue) => boolean,
): [MeasuredIssues, MeasuredIssues] {
  const [passed, others] = [new Map(measured.files), new Map(measured.files)];
  for (const [path, file] of measured.files) {
    const chosen = new Set<FoundIssue>(file.issues.filter((issue) => passes({ ...issue, path })));
    passed.set(path, { ...file, issues: [...chosen] });
    others.set(path, { ...file, issues: file.issues.filter((issue) => !chosen.has(issue)) });
  }
  return [
    { ...measured, files: passed },
    { ...measured, files: others },
  ];
}

/** Says yes once for each of these issues. Both yardsticks read the same lines, but may name or word it otherwise. */
export function matcher(issues: Placed[]): (issue: Placed) => boolean {
  const placeOf = ({ path, line }: Placed): string => `${path.normalize('NFC')}:${line}`;
  const unmatched = groupBy(issues, placeOf);
  return (issue) => {
    const onLine = unmatched.get(placeOf(issue)) ?? [];
    const byMessage = onLine.findIndex(({ message }) => message === issue.message);
    const index =
      byMessage < 0 ? onLine.findIndex(({ rule }) => rule !== '' && rule === issue.rule) : byMessage;
    return index >= 0 && onLine.splice(index, 1).length > 0;
  };
}

export function issuesIn(result: Measured | undefined): ReportedIssue[] {
  const files = result?.kind === 'issues' ? [...result.files] : [];
  return files.flatMap(([path, { issues }]) => issues.map((issue) => ({ ...issue, path })));
}
