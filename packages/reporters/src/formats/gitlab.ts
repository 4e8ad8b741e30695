import type { RunSummary } from '@betterest/core';
import { createIdentifier, currentIssues } from './current-issues.js';
import { remarksOn } from './remarks.js';
import { printable, servicePath } from '../wording.js';

/** A Code Quality report. It holds old issues too: GitLab compares it with the target branch's. */
export function gitlab(summary: RunSummary): string {
  const issues = currentIssues(summary).map(({ test, issue, check, id, failing }) => ({
    description: describe(test.name, issue.message, failing ? test.help : undefined),
    check_name: check,
    fingerprint: id,
    severity: failing ? 'major' : 'minor',
    location: { path: servicePath(summary, issue.path), lines: { begin: issue.line, end: issue.endLine } },
  }));

  // Whatever else fails the run is listed too, or a broken test would read as a clean one.
  const identify = createIdentifier();
  const problems = remarksOn(summary)
    .filter(({ level, about }) => level === 'error' && about !== 'issue')
    .map(({ test, about, message, help, place }) => {
      const path = servicePath(summary, place?.path ?? summary.resultsPath);
      return {
        description: describe(test, message, help),
        check_name: test,
        fingerprint: identify(about, test, path),
        severity: 'blocker',
        location: { path, lines: { begin: place?.line ?? 1 } },
      };
    });
  return `${JSON.stringify([...problems, ...issues], null, 2)}\n`;
}

function describe(test: string, message: string, help: string | undefined): string {
  return printable(`${test}: ${message}${help ? `\n${help}` : ''}`);
}
