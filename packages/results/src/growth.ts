import { groupBy } from './collections.js';
import { issuesEntry, placedIssues, type Placed } from './entries.js';
import { pairEntries } from './merge/merge-issues.js';
import type { Format, IssuesEntry } from './model.js';

/**
 * The rows by which a record has grown, with and without a reason. Moves are not growth.
 * `format` is null when the two differ, which leaves only counts to go by.
 */
export function findGrowth(format: Format | null, before: IssuesEntry, now: IssuesEntry): Placed[] {
  const unpaired = (earlier: Placed[], later: Placed[]): { added: Placed[]; missing: Placed[] } =>
    format ? pairEntries(format, earlier, issuesEntry(later)) : { added: later, missing: earlier };
  const hasReason = ({ issue }: Placed): boolean => issue.reason !== undefined;
  const [old, current] = [placedIssues(before.files), placedIssues(now.files)];
  // Accepted rows go first, so that one of them cannot take an old twin's place and leave that one unexplained.
  const accepted = unpaired(old.filter(hasReason), current.filter(hasReason));
  const rest = unpaired(
    [...old.filter((row) => !hasReason(row)), ...accepted.missing],
    current.filter((row) => !hasReason(row)),
  );

  // Many small edits can each be followed, and yet leave a row unlike its start. Its file's count still shows that.
  const placeOf = ({ path, issue }: Placed): string => `${path}\0${format ? issue.rule : ''}`;
  const spare = groupBy(rest.missing, placeOf);
  return [...accepted.added, ...rest.added.filter((row) => !spare.get(placeOf(row))?.pop())];
}
