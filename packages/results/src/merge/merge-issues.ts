import { groupBy } from '../collections.js';
import { issuesEntry, placedIssues, type Placed } from '../entries.js';
import { codecs } from '../formats.js';
import { sameJson } from '../json.js';
import type { Format, IssuesEntry } from '../model.js';
import { pairIssues, type Pairing } from '../pair/pair.js';

export function mergeIssues(
  format: Format,
  base: IssuesEntry | undefined,
  ours: IssuesEntry,
  theirs: IssuesEntry,
): IssuesEntry {
  // V2 rows shift with every edit, so only pairing them in full keeps a file's allowance from doubling.
  if (!base && format === 'v2')
    return issuesEntry(union(pairEntries(format, placedIssues(ours.files), theirs)));
  const old = base ? placedIssues(base.files) : [];
  const [left, right] = [changesSince(format, old, ours), changesSince(format, old, theirs)];
  const inTheirs = new Map(right.pairs.map(({ recorded, found }) => [recorded, found]));
  const surviving = left.pairs.flatMap(({ recorded, found }) => {
    const their = inTheirs.get(recorded);
    return their ? [combine(recorded, found, their)] : [];
  });
  // Each side's additions are issues of their own, unless they are plainly one, as after a cherry-pick.
  return issuesEntry([...surviving, ...union(pairCertainly(format, left.added, right.added))]);
}

/** A row with a reason that its partner in the base lacks was accepted since, however alike the two are. */
function changesSince(format: Format, base: Placed[], side: IssuesEntry): Pick<Pairing, 'pairs' | 'added'> {
  const reasons = new Set([undefined, ...base.map(({ issue }) => issue.reason)]);
  const rows = groupBy(placedIssues(side.files), ({ issue }) => reasons.has(issue.reason));
  const { pairs, added, missing } = pairEntries(format, base, issuesEntry(rows.get(true) ?? []));
  // Unless it is the very row, given its reason afterwards.
  const explained = pairCertainly(format, missing, rows.get(false) ?? []);
  return { pairs: [...pairs, ...explained.pairs], added: [...added, ...explained.added] };
}

export function pairCertainly(format: Format, left: Placed[], right: Placed[]): Pairing {
  const strategy = { ...codecs[format].strategy(), layers: codecs[format].certainLayers };
  return pairIssues(left, right, strategy, { isGone: () => false });
}

/** Pairs the rows of an earlier record with those of a later one. */
function pairEntries(format: Format, earlier: Placed[], later: IssuesEntry): Pairing {
  const isGone = (path: string): boolean => !later.files.has(path);
  return pairIssues(earlier, placedIssues(later.files), codecs[format].strategy(), { isGone });
}

function union({ pairs, added, missing }: Pairing): Placed[] {
  const shared = pairs.map(({ recorded, found }) =>
    recorded.issue.reason === undefined && found.issue.reason !== undefined ? found : recorded,
  );
  return [...shared, ...missing, ...added];
}

/** One side may have moved the issue while the other edited it. */
function combine(base: Placed, ours: Placed, theirs: Placed): Placed {
  const issue = sameJson(ours.issue, base.issue) ? theirs.issue : ours.issue;
  const reason = issue.reason ?? theirs.issue.reason;
  return {
    path: ours.path === base.path ? theirs.path : ours.path,
    issue: reason === undefined ? issue : { ...issue, reason },
  };
}
