import { groupBy } from '../collections.js';
import { issuesEntry, placedIssues, type Placed } from '../entries.js';
import { codecs } from '../formats.js';
import { sameJson } from '../json.js';
import type { Format, Issue, IssuesEntry } from '../model.js';
import { pairIssues, type Pairing } from '../pair/pair.js';
import { pairAcrossRules } from '../pair/renamed-rules.js';
import type { SizeOf } from '../sizes.js';

export function mergeIssues(
  format: Format,
  base: IssuesEntry | undefined,
  ours: IssuesEntry,
  theirs: IssuesEntry,
): IssuesEntry {
  const { sizeOf } = codecs[format];
  // V2 rows shift with every edit, so only pairing them in full keeps a file's allowance from doubling.
  if (!base && format === 'v2')
    return issuesEntry(union(pairEntries(format, placedIssues(ours.files), theirs), sizeOf));
  const old = base ? placedIssues(base.files) : [];
  const [left, right] = [changesSince(format, old, ours), changesSince(format, old, theirs)];
  const inTheirs = new Map(right.pairs.map(({ recorded, found }) => [recorded, found]));
  const surviving = left.pairs.flatMap(({ recorded, found }) => {
    const their = inTheirs.get(recorded);
    return their ? [combine(recorded, found, their, sizeOf)] : [];
  });
  // Each side's additions are issues of their own, unless they are plainly one, as after a cherry-pick.
  return issuesEntry([...surviving, ...union(pairCertainly(format, left.added, right.added), sizeOf)]);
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
  return pairAcrossRules(earlier, placedIssues(later.files), codecs[format].strategy(), { isGone });
}

/** Of a row that both sides have, this keeps the one that allows more, or else the one with a reason. */
function union({ pairs, added, missing }: Pairing, sizeOf: SizeOf): Placed[] {
  const lead = (one: Issue, other: Issue): number =>
    (sizeOf(one) ?? 0) - (sizeOf(other) ?? 0) ||
    Number(one.reason !== undefined && other.reason === undefined);
  const shared = pairs.map(({ recorded, found }) =>
    lead(found.issue, recorded.issue) > 0 ? found : recorded,
  );
  return [...shared, ...missing, ...added];
}

/** One side may have moved the issue while the other edited it. */
function combine(base: Placed, ours: Placed, theirs: Placed, sizeOf: SizeOf): Placed {
  const edited = sameJson(ours.issue, base.issue) ? theirs.issue : ours.issue;
  const sized = decidingSize(base.issue, ours.issue, theirs.issue, sizeOf);
  const issue = sized ? { ...edited, message: sized.message, size: sized.size } : edited;
  const reason = sized?.reason ?? issue.reason ?? theirs.issue.reason;
  return {
    path: ours.path === base.path ? theirs.path : ours.path,
    issue: reason === undefined ? issue : { ...issue, reason },
  };
}

/** The side whose size holds, where they differ: the greater if one accepted growth, and else the smaller. */
function decidingSize(base: Issue, ours: Issue, theirs: Issue, sizeOf: SizeOf): Issue | undefined {
  const [old = Infinity, left = Infinity, right = Infinity] = [base, ours, theirs].map(sizeOf);
  if (left === right) return undefined;
  const [smaller, greater] = left < right ? [ours, theirs] : [theirs, ours];
  return Math.max(left, right) > old ? greater : smaller;
}
