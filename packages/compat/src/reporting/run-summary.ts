import { dirname } from 'node:path';
import { deserialise, listedIssue, recordedValue } from '@betterest/core';
import type { Outcome, ReportedIssue, TestSummary } from '@betterest/core';
import { absolutePath, isFile, recordPath, type Definition, type Failure } from '@betterest/kit';
import { countIssues, groupBy, type Entry, type Issue } from '@betterest/results';
import { diff__ } from '../helpers/diff.js';
import { BettererError } from '../helpers/errors.js';
import type { BettererLog } from '../helpers/logger.js';
import { extensions } from '../tests/value-test.js';
import type {
  BettererDelta,
  BettererDiff,
  BettererFileDiff,
  BettererRun,
  BettererRunSummary,
} from '../types/summaries.js';
import { printedForm, serialisedForm, tupleForm } from './stored-forms.js';

/** One test of a finished run, with what was known of it at the start. */
export interface Finished {
  test: TestSummary;
  run: BettererRun;
  definition: Definition | undefined;
  /** Its entry in the record at start-up. */
  baseline: Entry | undefined;
}

export async function toRunSummary(finished: Finished, outcome: Outcome): Promise<BettererRunSummary> {
  const { test, run } = finished;
  const { status, failure } = test;
  const hasRun = test.now !== undefined;
  const next = outcome.next.tests.get(test.name);
  const hasChanged = status === 'better' || status === 'worse' || status === 'accepted';
  return {
    ...run,
    result: hasRun ? serialisedForm(foundEntry(test, outcome)) : null,
    printed: next ? printedForm(next) : null,
    diff: hasChanged ? diffOf(finished, outcome) : null,
    delta: hasRun ? await deltaOf(finished, outcome) : null,
    error: failure ? toError(failure) : null,
    timestamp: outcome.disk.startedAt,
    isNew: status === 'new',
    isBetter: status === 'better',
    isSame: status === 'same',
    isWorse: status === 'worse',
    isUpdated: status === 'accepted',
    isSkipped: status === 'skipped',
    isFailed: status === 'failed',
    isObsolete: status === 'obsolete' || status === 'removed',
    isRemoved: status === 'removed',
    isComplete: test.goalMet,
    isExpired: test.expired,
  };
}

export function toError({ message, hint, code, stack }: Failure): Error {
  return Object.assign(new BettererError(message, ...(hint ? [hint] : [])), { code }, stack && { stack });
}

/** What was measured, and the recorded issues of the files that the run passed over. */
function foundEntry({ name, now }: TestSummary, { measured, record, summary }: Outcome): Entry {
  const result = measured.get(name);
  if (result?.kind !== 'issues') return { kind: 'value', value: now };
  const folder = dirname(summary.resultsPath);
  const recorded = record.results.tests.get(name);
  const files = new Map<string, Issue[]>(
    [...(recorded?.kind === 'issues' ? recorded.files : [])].filter(([path]) =>
      result.passedOver.has(absolutePath(folder, path)),
    ),
  );
  for (const [path, { issues }] of result.files)
    if (issues.length > 0) files.set(recordPath(folder, path), issues);
  return { kind: 'issues', files };
}

function diffOf({ test, definition }: Finished, outcome: Outcome): BettererDiff {
  if (test.kind === 'value') {
    const error = diff__(test.before, test.now, { bAnnotation: 'Result' });
    return (definition && extensions.get(definition)?.lastDiff) ?? { diff: null, logs: [{ error }] };
  }
  const byPath = (issues: (Issue & { path: string })[]): Map<string, Issue[]> =>
    groupBy(issues, ({ path }) => path);
  const fresh = [...test.added, ...test.accepted];
  const [existing, fixed, added] = [byPath(test.existing), byPath(test.fixed), byPath(fresh)];
  const fileDiff = (path: string): BettererFileDiff => {
    const tuples = (issues: Map<string, Issue[]>) => (issues.get(path) ?? []).map(tupleForm);
    return { existing: tuples(existing), fixed: tuples(fixed), new: tuples(added) };
  };
  return {
    diff: Object.fromEntries(
      [...new Set([...fixed.keys(), ...added.keys()])].map((path) => [path, fileDiff(path)]),
    ),
    logs: [
      ...[...fixed].map(([path, { length }]) => ({ success: `${length} fixed in "${path}".` })),
      ...fresh.flatMap((issue) => logsFor(issue, outcome)),
    ],
  };
}

function logsFor(issue: ReportedIssue, { disk }: Outcome): BettererLog[] {
  const { line, column, length, message } = listedIssue(issue);
  // A custom test may report an issue in a file that does not exist.
  const fileText = (isFile(issue.path) && disk.read(issue.path)?.text) || '';
  return [
    { error: `New issue in "${issue.path}".` },
    { code: { message, filePath: issue.path, fileText, line, column, length } },
  ];
}

async function deltaOf(
  { test, definition, baseline }: Finished,
  { summary }: Outcome,
): Promise<BettererDelta | null> {
  if (test.kind === 'issues') {
    const result = Number(test.now);
    const before = baseline?.kind === 'issues' ? countIssues(baseline) : null;
    return { baseline: before, result, diff: result - (before ?? result) };
  }
  if (definition?.kind !== 'value') return null;
  const progress = extensions.get(definition)?.progress;
  const read = (stored: unknown): unknown => deserialise(definition, stored, summary.resultsPath);
  const stored = recordedValue(baseline);
  return (await progress?.(stored ? read(stored.value) : null, read(test.now))) ?? null;
}
