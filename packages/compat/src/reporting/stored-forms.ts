import { listedIssue } from '@betterest/core';
import { printV2Value, type Entry, type Issue } from '@betterest/results';
import type { BettererFileIssueSerialised, BettererResult } from '../types/summaries.js';

// V3 keeps no hash of a file.
const NO_FILE_HASH = '0';

/** An entry's value as a V2 file would spell it, whatever format it came from. */
export function printedForm(entry: Entry): string {
  if (entry.kind === 'value') return printV2Value(entry);
  const placed = (issue: Issue): Issue => ({
    ...issue,
    v2: issue.v2 ?? { ...listedIssue(issue), fileHash: NO_FILE_HASH },
  });
  const files = new Map([...entry.files].map(([path, issues]) => [path, issues.map(placed)]));
  return printV2Value({ kind: 'issues', files });
}

export function serialisedForm(entry: Entry | undefined): BettererResult | null {
  if (!entry) return null;
  return { value: entry.kind === 'value' ? structuredClone(entry.value) : JSON.parse(printedForm(entry)) };
}

export function tupleForm(issue: Issue): BettererFileIssueSerialised {
  const { line, column, length, message, hash } = listedIssue(issue);
  return [line, column, length, message, hash];
}
