import { placedIssues, type Placed } from './entries.js';
import { codecs } from './formats.js';
import type { Format, IssuesEntry } from './model.js';
import type { Key, Strategy } from './pair/layer.js';
import { pairIssues, type PairOptions } from './pair/pair.js';

/**
 * The rows by which a record has grown, with and without a reason. Moves are not growth.
 * `format` is null when the two differ, which leaves only counts to go by.
 */
export function findGrowth(
  format: Format | null,
  before: IssuesEntry,
  now: IssuesEntry,
  tree: PairOptions,
): Placed[] {
  const unpaired = (earlier: Placed[], later: Placed[]): { added: Placed[]; missing: Placed[] } =>
    format ? pairIssues(earlier, later, codecs[format].strategy(), tree) : { added: later, missing: earlier };
  const hasReason = ({ issue }: Placed): boolean => issue.reason !== undefined;
  const [old, current] = [placedIssues(before.files), placedIssues(now.files)];
  // Accepted rows go first, so that one of them cannot take an old twin's place and leave that one unexplained.
  const accepted = unpaired(old.filter(hasReason), current.filter(hasReason));
  const rest = unpaired(
    [...old.filter((row) => !hasReason(row)), ...accepted.missing],
    current.filter((row) => !hasReason(row)),
  );

  // Many small edits can each be followed, and yet leave a row with only its text or only its declaration.
  const sharing =
    (part: 'text' | 'scope'): Key =>
    ({ fingerprint }) =>
      format === 'v3' ? (fingerprint?.[part] ?? null) : '';
  const lastResort: Strategy = {
    layers: [{ evidence: '', keys: [sharing('text'), sharing('scope')] }],
    renameClues: [],
    kind: ({ rule }) => (format ? rule : ''),
  };
  return [
    ...accepted.added,
    ...pairIssues(rest.missing, rest.added, lastResort, { isGone: () => false }).added,
  ];
}
