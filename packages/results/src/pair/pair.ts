import { groupBy } from '../collections.js';
import type { Placed } from '../entries.js';
import type { Issue } from '../model.js';
import type { Key, Layer, Strategy } from './layer.js';
import { inOrder } from './order.js';
import { findRenames } from './renames.js';

export interface Pair<Found extends Issue = Issue> {
  recorded: Placed;
  found: Placed<Found>;
  evidence: string;
}

export interface Pairing<Found extends Issue = Issue> {
  pairs: Pair<Found>[];
  /** Found, with no recorded issue of their own. */
  added: Placed<Found>[];
  /** Recorded, and not found. */
  missing: Placed[];
}

export interface PairOptions {
  /** Whether a recorded file no longer exists, so that it may have been renamed. */
  isGone(path: string): boolean;
  forbidSwaps?: boolean;
}

// Bounds the search for a partner that passes `allows`, which keeps pairing linear.
const CANDIDATES_TRIED = 64;

/** Gives each found issue at most one recorded issue of its own, on the best evidence there is. */
export function pairIssues<Found extends Issue>(
  recorded: Placed[],
  found: Placed<Found>[],
  strategy: Strategy,
  options: PairOptions,
): Pairing<Found> {
  const pairing: Pairing<Found> = { pairs: [], added: inOrder(found), missing: inOrder(recorded) };
  const renames = findRenames(pairing.missing, pairing.added, strategy, options.isGone);
  for (const layer of strategy.layers) {
    if (layer.allowsSwap && options.forbidSwaps) continue;
    for (const key of layer.keys) {
      if (pairing.added.length === 0 || pairing.missing.length === 0) return pairing;
      pairByKey(pairing, layer, key, strategy, renames);
    }
  }
  return pairing;
}

function pairByKey<Found extends Issue>(
  pairing: Pairing<Found>,
  layer: Layer,
  key: Key,
  strategy: Strategy,
  renames: ReadonlyMap<string, string>,
): void {
  const keyAt = (path: string, issue: Issue): string | null => {
    const own = key(issue);
    return own === null ? null : `${layer.acrossFiles ? '' : path}\0${strategy.kind(issue)}\0${own}`;
  };
  // Partners are taken from the end of each list, which costs nothing.
  const waiting = groupBy(layer.fromEnd ? pairing.missing : pairing.missing.toReversed(), ({ path, issue }) =>
    keyAt(renames.get(path) ?? path, issue),
  );
  waiting.delete(null);
  const paired = new Set<Placed>();
  for (const found of layer.fromEnd ? pairing.added.toReversed() : pairing.added) {
    const candidates = waiting.get(keyAt(found.path, found.issue));
    const recorded = candidates && takePartner(candidates, found.issue, layer);
    if (!recorded) continue;
    const isRenamed = renames.get(recorded.path) === found.path;
    const evidence = isRenamed ? `its file was renamed and ${layer.evidence}` : layer.evidence;
    pairing.pairs.push({ recorded, found, evidence });
    paired.add(recorded).add(found);
  }
  if (paired.size === 0) return;
  pairing.added = pairing.added.filter((placed) => !paired.has(placed));
  pairing.missing = pairing.missing.filter((placed) => !paired.has(placed));
}

function takePartner(candidates: Placed[], found: Issue, { allows }: Layer): Placed | undefined {
  if (!allows) return candidates.pop();
  const nearest = candidates.slice(-CANDIDATES_TRIED);
  const index = nearest.findLastIndex(({ issue }) => allows(issue, found));
  return index < 0 ? undefined : candidates.splice(index - nearest.length, 1)[0];
}
