import { compareText } from '../collections.js';
import type { Placed } from '../entries.js';
import { encodeFingerprint } from '../fingerprint/encoding.js';
import type { FoundIssue, Issue } from '../model.js';

/** Ties go to the first in line, so the line must not depend on how a tool or a merge ordered things. */
export function inOrder<Of extends Issue>(issues: Placed<Of>[]): Placed<Of>[] {
  return issues.toSorted((a, b) => compareText(a.path, b.path) || compareIssues(a.issue, b.issue));
}

function compareIssues(a: Issue & Partial<FoundIssue>, b: Issue & Partial<FoundIssue>): number {
  return (
    (a.line ?? a.v2?.line ?? 0) - (b.line ?? b.v2?.line ?? 0) ||
    (a.column ?? a.v2?.column ?? 0) - (b.column ?? b.v2?.column ?? 0) ||
    compareText(a.rule, b.rule) ||
    compareText(printOf(a), printOf(b)) ||
    compareText(a.message, b.message) ||
    compareText(a.reason ?? '', b.reason ?? '')
  );
}

function printOf({ fingerprint }: Issue): string {
  return fingerprint ? encodeFingerprint(fingerprint) : '';
}
