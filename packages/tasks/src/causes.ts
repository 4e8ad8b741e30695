import { filesOf, unitsOf } from '@betterest/core';
import type { PlacedIssue } from '@betterest/kit';
import type { CurrentIssue } from './issues.js';
import type { TestIssues } from './find-tasks.js';
import type { Proposal } from './task.js';

export interface CauseTasks {
  proposals: Proposal[];
  notices: string[];
}

/** Asks the test's adapter, a package at a time where the test is measured so. */
export async function causeTasks({ test, chosen, context, disk, settings }: TestIssues): Promise<CauseTasks> {
  const { adapter, options, include } = test.definition;
  const all: CauseTasks = { proposals: [], notices: [] };
  if (!adapter.causes) return all;
  for (const [unit, files] of await unitsOf(test, await filesOf(test, disk, settings, context.legacy))) {
    const owned = new Set(files);
    const selects = (path: string): boolean => owned.has(path);
    const issues = new Map<PlacedIssue, CurrentIssue>(
      chosen.filter(({ path }) => !unit.package || selects(path)).map((issue) => [toPlaced(issue), issue]),
    );
    if (issues.size === 0) continue;
    const task = { ...unit, options, files, hasInclude: include.length > 0, selects };
    const found = await adapter.causes([...issues.keys()], task, context);
    all.notices.push(...(found.notices ?? []));
    for (const { path, line, column, message, issues: cleared, isMeasured } of found.causes) {
      all.proposals.push({
        kind: 'cause',
        subject: message,
        path,
        line: line + 1,
        column: column + 1,
        message,
        issues: cleared.flatMap((issue) => issues.get(issue) ?? []),
        isEstimate: !isMeasured,
      });
    }
  }
  // Of a lone issue, the tool's own words and place say more than a guess at its cause.
  const proposals = joinPackages(all.proposals).filter(
    ({ issues, isEstimate }) => issues.length > 1 || !isEstimate,
  );
  return { ...all, proposals };
}

function toPlaced({ path, line, column, endLine, endColumn, rule, message }: CurrentIssue): PlacedIssue {
  const end = { line: endLine - 1, column: endColumn - 1 };
  return { path, line: line - 1, column: column - 1, end, rule, message };
}

/** Several packages may suffer from one declaration. */
function joinPackages(proposals: Proposal[]): Proposal[] {
  const joined = new Map<string, Proposal>();
  for (const proposal of proposals) {
    const key = JSON.stringify([proposal.path, proposal.line, proposal.column, proposal.message]);
    joined.set(key, { ...proposal, issues: [...(joined.get(key)?.issues ?? []), ...proposal.issues] });
  }
  return [...joined.values()];
}
