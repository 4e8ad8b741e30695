import type { FixedIssue, ReportedIssue, RunSummary, TestSummary } from '@betterest/core';
import { servicePath } from '../wording.js';

export interface CurrentIssue {
  test: TestSummary;
  issue: ReportedIssue;
  state: 'existing' | 'accepted' | 'new';
  /** It is why its test got worse. */
  failing: boolean;
  /** The test's name, then the tool's rule if it has one. */
  check: string;
  /** Unique in the run. It holds no position or wording, so edits elsewhere leave it alone. */
  id: string;
  reason: string | undefined;
}

/** Every issue that the run found, for services that compare one run with another themselves. */
export function currentIssues(summary: RunSummary): CurrentIssue[] {
  const identify = createIdentifier();
  return summary.tests.flatMap((test) => {
    const describe = (state: CurrentIssue['state'], issue: ReportedIssue, recorded: FixedIssue = issue) => {
      const { text, line } = recorded.fingerprint ?? issue.fingerprint;
      return {
        test,
        issue,
        state,
        failing: state === 'new' && test.problem === 'worse',
        check: issue.rule ? `${test.name}/${issue.rule}` : test.name,
        id: identify(test.name, servicePath(summary, recorded.path), issue.rule, text, line),
        reason: recorded.reason,
      };
    };
    // Old issues go first, so that a new twin cannot take an old one's id.
    return [
      ...test.existing.map((issue) => describe('existing', issue, issue.recorded)),
      ...test.accepted.map((issue) => describe('accepted', issue)),
      ...test.added.map((issue) => describe('new', issue)),
    ];
  });
}

/** Makes ids from parts. Equal parts are told apart by their turn. */
export function createIdentifier(): (...parts: string[]) => string {
  const { hash } = process.getBuiltinModule('node:crypto');
  const turns = new Map<string, number>();
  return (...parts) => {
    const key = JSON.stringify(parts).normalize('NFC');
    const turn = turns.get(key) ?? 0;
    turns.set(key, turn + 1);
    return hash('sha256', `${key}${turn}`).slice(0, 32);
  };
}
