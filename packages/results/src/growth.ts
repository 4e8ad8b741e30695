import { placedIssues, type Placed } from './entries.js';
import { codecs } from './formats.js';
import type { Format, IssuesEntry } from './model.js';
import type { Key, PairOptions, Strategy } from './pair/layer.js';
import { pairIssues, type Pairing } from './pair/pair.js';
import { pairAcrossRules } from './pair/renamed-rules.js';
import { compareSizes, hasGrown } from './sizes.js';

type Tree = PairOptions & { forbidGrowth?: boolean | undefined };

/**
 * The rows by which a record has grown, with and without a reason, and those that it has lost. Moves are neither.
 * `format` is null when the two differ, which leaves only counts to go by.
 * With `forbidGrowth`, a row that allows a greater size than before has grown.
 */
export function compareRecords(
  format: Format | null,
  before: IssuesEntry,
  now: IssuesEntry,
  tree: Tree,
): { grown: Placed[]; lost: Placed[] } {
  const unpaired = (earlier: Placed[], later: Placed[]): Pairing =>
    format
      ? pairAcrossRules(earlier, later, codecs[format].strategy(), { ...tree, isReported })
      : { pairs: [], added: later, missing: earlier };
  const isReported = (rule: string): boolean => current.some(({ issue }) => issue.rule === rule);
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
  const last = pairIssues(rest.missing, rest.added, lastResort, { isGone: () => false });
  const pairs = [...accepted.pairs, ...rest.pairs, ...last.pairs];
  const grown =
    format && tree.forbidGrowth ? compareSizes(pairs, codecs[format].sizeOf).filter(hasGrown) : [];
  return {
    grown: [...accepted.added, ...last.added, ...grown.map(({ found }) => found)],
    lost: last.missing,
  };
}
