import { groupBy } from '../collections.js';
import type { Placed } from '../entries.js';
import type { Issue } from '../model.js';
import type { Layer } from './layer.js';

export interface Match<Found extends Issue> {
  recorded: Placed;
  found: Placed<Found>;
}

export type PlacedKey = (placed: Placed) => string | null;

export interface MatchRules extends Pick<Layer, 'score' | 'fromEnd'> {
  allows: ((recorded: Placed, found: Placed) => boolean) | undefined;
}

interface Unpaired<Found extends Issue> {
  added: Placed<Found>[];
  missing: Placed[];
}

// These bound the search for one issue's partner, which keeps pairing linear.
const CANDIDATES_TRIED = 64;
const CANDIDATES_SCORED = 16;

/** Matches issues with equal keys in the order in which they come. */
export function firstMatches<Found extends Issue>(
  { added, missing }: Unpaired<Found>,
  key: PlacedKey,
  layer: MatchRules,
): Match<Found>[] {
  // Partners are taken from the end of each list, which costs nothing.
  const waiting = groupBy(layer.fromEnd ? missing : missing.toReversed(), key);
  waiting.delete(null);
  const matches: Match<Found>[] = [];
  for (const found of layer.fromEnd ? added.toReversed() : added) {
    const candidates = waiting.get(key(found));
    const recorded = candidates && takePartner(candidates, found, layer);
    if (recorded) matches.push({ recorded, found });
  }
  return matches;
}

/** Matches issues that share any of the keys, best score first. In a crowd of twins it may leave some over. */
export function bestMatches<Found extends Issue>(
  { added, missing }: Unpaired<Found>,
  keys: PlacedKey[],
  { allows, score }: MatchRules,
): Match<Found>[] {
  const indexes = keys.map((key) => ({ key, groups: groupBy(missing, key) }));
  const offers = added.flatMap((found) => {
    const candidates = indexes.flatMap(({ key, groups }) => {
      const own = key(found);
      return (own !== null && groups.get(own)?.slice(0, CANDIDATES_SCORED)) || [];
    });
    return [...new Set(candidates)]
      .filter((recorded) => allows?.(recorded, found) ?? true)
      .map((recorded) => ({ recorded, found, score: score?.(recorded.issue, found.issue) ?? 0 }));
  });
  const taken = new Set<Placed>();
  return offers
    .sort((left, right) => right.score - left.score)
    .filter(
      ({ recorded, found }) => !taken.has(recorded) && !taken.has(found) && taken.add(recorded).add(found),
    );
}

function takePartner(candidates: Placed[], found: Placed, { allows }: MatchRules): Placed | undefined {
  if (!allows) return candidates.pop();
  const nearest = candidates.slice(-CANDIDATES_TRIED);
  const index = nearest.findLastIndex((recorded) => allows(recorded, found));
  return index < 0 ? undefined : candidates.splice(index - nearest.length, 1)[0];
}
