import { dirname } from 'node:path';
import { compareRecords, identityOf, sameJson } from '@betterest/results';
import type { Issue, IssuesEntry, Results, ValueEntry } from '@betterest/results';
import {
  acceptsIssue,
  acceptsValues,
  askTree,
  checkComparison,
  compareStored,
  findsOwnFiles,
  contain,
  recordedIssueList,
} from '@betterest/core';
import type { BaseReview, JudgeContext, LoadedTest, Loosening, Measured, TestSummary } from '@betterest/core';
import { absolutePath, RatchetError, type FileDefinition, type IssueList } from '@betterest/kit';
import type { BaseRecord } from './base-record.js';

export interface ReviewedRun {
  tests: LoadedTest[];
  /** The record of this branch. Loosenings that the policy accepts get their reason in it. */
  record: Results;
  summaries: TestSummary[];
  measured: ReadonlyMap<string, Measured>;
}

/** One file test's issues, at the base and now. */
interface Entries {
  name: string;
  definition: FileDefinition | undefined;
  before: IssuesEntry;
  now: IssuesEntry;
}

/** Finds what the branch's record allows that the base's did not. */
export async function reviewBase(
  base: BaseRecord,
  run: ReviewedRun,
  context: JudgeContext,
): Promise<BaseReview> {
  const loosened: Loosening[][] = [];
  const removedTests: string[] = [];
  const outOfScope: BaseReview['outOfScope'] = [];
  for (const [name, before] of base.results.tests) {
    const now = run.record.tests.get(name);
    const test = run.tests.find((candidate) => candidate.name === name);
    if (!test || now?.kind !== before.kind) removedTests.push(name);
    if (before.kind === 'value' && now?.kind === 'value' && test)
      loosened.push(await worseValue(test, before, now, run, context));
    if (before.kind !== 'issues' || now?.kind !== 'issues') continue;
    const entries = { name, definition: fileDefinitionOf(test), before, now };
    if (await mayHaveGrown(entries, context)) loosened.push(grownRows(entries, base, run, context));
    for (const path of leftScope(entries, run.measured.get(name), context))
      outOfScope.push({ test: name, path });
  }
  return {
    ref: base.ref,
    commit: base.commit,
    loosened: loosened.flat(),
    removedTests,
    outOfScope,
    inherited: [],
    changes: [],
  };
}

/** A test with its own constraint decides for itself what growth is. */
export async function mayHaveGrown(
  { name, definition, before, now }: Entries,
  { settings }: JudgeContext,
): Promise<boolean> {
  const constraint = definition?.constraint;
  if (!constraint) return true;
  const listOf = (entry: IssuesEntry): IssueList => recordedIssueList(entry, settings.resultsPath);
  return (
    checkComparison(await contain([name], settings, () => constraint(listOf(now), listOf(before)))) ===
    'worse'
  );
}

function fileDefinitionOf(test: LoadedTest | undefined): FileDefinition | undefined {
  return test?.definition?.kind === 'issues' ? test.definition : undefined;
}

function grownRows(
  { name: test, definition, before, now }: Entries,
  base: BaseRecord,
  run: ReviewedRun,
  context: JudgeContext,
): Loosening[] {
  const { settings, policy } = context;
  const existing = run.summaries.find(({ name }) => name === test)?.existing ?? [];
  const found = new Map(existing.map((issue) => [identityOf(issue.recorded), issue]));
  const reasons = new Map<Issue, string>();
  const format = base.results.format === run.record.format ? run.record.format : null;
  const options = { ...askTree(context), forbidGrowth: definition?.forbidGrowth };
  const loosened = compareRecords(format, before, now, options).grown.map(({ path, issue: row }) => {
    const { line, column } = found.get(identityOf(row)) ?? {};
    const issue = { ...row, path: absolutePath(dirname(settings.resultsPath), path), line, column };
    if (policy.accept && row.reason === undefined && acceptsIssue(policy.accept, issue))
      reasons.set(row, policy.accept.reason);
    return { test, issue, reason: reasons.get(row) ?? row.reason };
  });
  const withReason = (row: Issue): Issue => (reasons.has(row) ? { ...row, reason: reasons.get(row) } : row);
  const files = new Map([...now.files].map(([path, rows]) => [path, rows.map(withReason)]));
  if (reasons.size > 0) run.record.tests.set(test, { ...now, files });
  return loosened;
}

function leftScope(
  { definition, before }: Entries,
  measured: Measured | undefined,
  { settings, disk }: JudgeContext,
): string[] {
  if (measured?.kind !== 'issues' || !definition || findsOwnFiles(definition)) return [];
  return [...before.files.keys()]
    .flatMap((path) => disk.find(absolutePath(dirname(settings.resultsPath), path)) ?? [])
    .filter((path) => !measured.files.has(path) && !measured.passedOver.has(path));
}

async function worseValue(
  { name, definition }: LoadedTest,
  before: ValueEntry,
  now: ValueEntry,
  run: ReviewedRun,
  { settings, policy }: JudgeContext,
): Promise<Loosening[]> {
  if (definition?.kind !== 'value' || sameJson(before.value, now.value)) return [];
  const comparison = await contain([name], settings, () =>
    compareStored(definition, now.value, before.value, settings.resultsPath),
  );
  if (comparison !== 'worse') return [];
  // The base's own reason was given for the base's value.
  let reason = now.reason === before.reason ? undefined : now.reason;
  if (reason === undefined && acceptsValues(policy.accept)) {
    reason = policy.accept.reason;
    if (reason === before.reason) {
      throw new RatchetError(
        'USAGE',
        `The base already gives this reason for "${name}", for its own value.`,
        { hint: 'Say why the value may get worse again.' },
      );
    }
    run.record.tests.set(name, { ...now, reason });
  }
  return [{ test: name, before: before.value, now: now.value, reason }];
}
