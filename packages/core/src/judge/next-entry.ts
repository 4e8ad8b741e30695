import {
  codecs,
  issuesEntry,
  type FoundIssue,
  type Issue,
  type IssuesEntry,
  type Pair,
  type Placed,
} from '@betterest/results';
import type { IssueComparison } from './compare-issues.js';
import type { JudgeContext } from './policy.js';

/** `accepted` is null unless the test got worse. While some issues stay refused, nothing is tightened. */
export function nextEntry(
  entry: IssuesEntry | undefined,
  comparison: IssueComparison,
  accepted: ReadonlySet<Placed<FoundIssue>> | null,
  { format, policy }: JudgeContext,
): IssuesEntry {
  const { found, pairs, added, fixed, held, outOfScope } = comparison;
  const codec = codecs[format];
  const staysAsItIs = ({ recorded, found: now }: Pair): boolean =>
    recorded.path === now.path && codec.updatedRow(recorded.issue, now.issue) === recorded.issue;
  // The very same entry lets storing see at a glance that nothing changed.
  if (entry && added.length + fixed.length + outOfScope.length === 0 && pairs.every(staysAsItIs))
    return entry;
  const reason = accepted ? policy.accept?.reason : undefined;
  const rows = new Map<Placed, Issue>();
  for (const pair of pairs) rows.set(pair.found, codec.updatedRow(pair.recorded.issue, pair.found.issue));
  for (const placed of accepted ?? added)
    rows.set(placed, { ...codec.newRow(placed.issue), ...(reason !== undefined && { reason }) });
  // In the order found, since V2 lists issues at one position as the tool gave them.
  const current = found.flatMap((placed) => {
    const issue = rows.get(placed);
    return issue ? [{ path: placed.path, issue }] : [];
  });
  const someAreRefused = accepted !== null && accepted.size < added.length;
  return issuesEntry([...current, ...held, ...(someAreRefused ? [...fixed, ...outOfScope] : [])]);
}
