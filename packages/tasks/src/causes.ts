import { filesOf, unitsOf } from '@betterest/core';
import { remember, type PlacedIssue } from '@betterest/kit';
import type { CurrentIssue } from './issues.js';

import type { Proposal, TestIssues } from './task.js';

/** Asks the test's adapter, a package at a time where the test is measured so. */
export async function causeTasks(given: TestIssues, notices: string[]): Promise<Proposal[]> {
  const { test, chosen, context, disk, settings } = given;
  const { adapter, options, include } = test.definition;
  if (!adapter.causes) return [];
  const proposals = new Map<string, Proposal>();
  for (const [unit, files] of await unitsOf(test, await filesOf(test, disk, settings, context.legacy))) {
    const owned = new Set(files);
    const selects = (path: string): boolean => owned.has(path);
    const issues = new Map<PlacedIssue, CurrentIssue>(
      chosen.filter(({ path }) => !unit.package || selects(path)).map((issue) => [toPlaced(issue), issue]),
    );
    if (issues.size === 0) continue;
    const task = { ...unit, options, files, hasInclude: include.length > 0, selects };
    const found = await adapter.causes([...issues.keys()], task, context);
    notices.push(...(found.notices ?? []));
    for (const { path, line, column, message, issues: cleared, isMeasured } of found.causes) {
      const place = { path, line: line + 1, column: column + 1 };
      // Several packages may suffer from one declaration.
      const proposal = remember(proposals, JSON.stringify([place, message]), (): Proposal => {
        return { kind: 'cause', subject: message, ...place, message, issues: [], isEstimate: !isMeasured };
      });
      proposal.issues = proposal.issues.concat(cleared.flatMap((issue) => issues.get(issue) ?? []));
    }
  }
  // Of a lone issue, the tool's own words and place say more than a guess at its cause.
  return [...proposals.values()].filter(({ issues, isEstimate }) => issues.length > 1 || !isEstimate);
}

function toPlaced({ path, line, column, endLine, endColumn, rule, message }: CurrentIssue): PlacedIssue {
  const end = { line: endLine - 1, column: endColumn - 1 };
  return { path, line: line - 1, column: column - 1, end, rule, message };
}
