import type { Placed } from '../entries.js';
import { hasTakenLandmarks } from '../fingerprint/landmarks.js';
import type { Issue } from '../model.js';
import type { Key, Layer, PairOptions, Strategy } from './layer.js';
import { bestMatches, firstMatches, type Match, type MatchRules, type PlacedKey } from './matches.js';
import { inOrder } from './order.js';
import { findRenames } from './renames.js';

export interface Pair<Found extends Issue = Issue> {
  recorded: Placed;
  found: Placed<Found>;
  evidence: string;
  /** The row has the name that the rule had before. */
  isRuleRenamed?: true;
}

export interface Pairing<Found extends Issue = Issue> {
  pairs: Pair<Found>[];
  /** Found, with no recorded issue of their own. */
  added: Placed<Found>[];
  /** Recorded, and not found. */
  missing: Placed[];
}

/** Gives each found issue at most one recorded issue of its own, on the best evidence there is. */
export function pairIssues<Found extends Issue>(
  recorded: Placed[],
  found: Placed<Found>[],
  usual: Strategy,
  options: PairOptions,
): Pairing<Found> {
  const strategy = (recorded[0] && usual.instead?.(recorded[0].issue, options)) ?? usual;
  const pairing: Pairing<Found> = { pairs: [], added: inOrder(found), missing: inOrder(recorded) };
  const renames = findRenames(pairing.missing, pairing.added, strategy, options);
  const isDone = (): boolean => pairing.added.length === 0 || pairing.missing.length === 0;
  for (const layer of strategy.layers) {
    if (isDone()) break;
    const ownKeys = [...layer.keys, ...((!options.forbidSwaps && layer.swapKeys) || [])];
    const keys = ownKeys.map((key) => keysWithin(layer, key, strategy, renames));
    const rules = { ...layer, allows: conditionOf(layer, options, renames) };
    const take = (find: () => Match<Found>[]): void => {
      if (!isDone()) settle(pairing, find(), layer, renames);
    };
    if (layer.score) take(() => bestMatches(pairing, keys, rules));
    for (const key of keys) take(() => firstMatches(pairing, key, rules));
  }
  return pairing;
}

function conditionOf(
  { allows, allowsImports, keepsToScope, acrossFiles }: Layer,
  { declares, namesIn, forwardsTo, isSpecifier }: PairOptions,
  renames: ReadonlyMap<string, string>,
): MatchRules['allows'] {
  if (!allows && !keepsToScope) return undefined;
  const isInScope = (recorded: Placed, found: Placed): boolean => {
    const path = renames.get(recorded.path) ?? recorded.path;
    const { scope = '', inner } = recorded.issue.fingerprint ?? {};
    // Evidence of a move says nothing about another place in the same declaration.
    if (path === found.path && scope === found.issue.fingerprint?.scope) return !acrossFiles;
    if (!declares?.(path, scope) || (inner !== undefined && !declares(path, inner))) return true;
    if (callsMovedFunction({ ...recorded, path }, found, forwardsTo)) return true;
    return namesIn !== undefined && hasTakenLandmarks(recorded.issue, found.issue, namesIn(path, scope));
  };
  return (recorded, found) =>
    ((allows?.(recorded.issue, found.issue) ?? true) ||
      (allowsImports === true && isSpecifier?.(found) === true)) &&
    (!keepsToScope || isInScope(recorded, found));
}

/** Whether a row's function is still there only to call the function of its name that the issue is in. */
function callsMovedFunction(recorded: Placed, found: Placed, forwardsTo: PairOptions['forwardsTo']): boolean {
  const [name, newName] = [recorded, found].map(
    ({ issue }) => issue.fingerprint?.inner ?? issue.fingerprint?.scope,
  );
  if (!forwardsTo || name === undefined || name !== newName) return false;
  // A call that both functions make was there before.
  return forwardsTo(recorded.path, name).some((receiver) => !forwardsTo(found.path, name).includes(receiver));
}

/** A key that also holds an issue's kind and, unless the layer looks across files, its file's present path. */
function keysWithin(
  layer: Layer,
  key: Key,
  strategy: Strategy,
  renames: ReadonlyMap<string, string>,
): PlacedKey {
  // Numbers keep the keys short, which is most of the cost of pairing.
  const numbers = new Map<string, string>();
  const last = { path: '', kind: '', number: '' };
  return ({ path, issue }) => {
    const own = key(issue);
    if (own === null) return null;
    const kind = strategy.kind(issue);
    if (last.number === '' || path !== last.path || kind !== last.kind) {
      const group = `${layer.acrossFiles ? '' : (renames.get(path) ?? path)}\0${kind}`;
      const number = numbers.get(group) ?? `${numbers.size},`;
      numbers.set(group, number);
      Object.assign(last, { path, kind, number });
    }
    return last.number + own;
  };
}

function settle<Found extends Issue>(
  pairing: Pairing<Found>,
  matches: Match<Found>[],
  { evidence }: Layer,
  renames: ReadonlyMap<string, string>,
): void {
  if (matches.length === 0) return;
  const paired = new Set<Placed>();
  for (const { recorded, found } of matches) {
    const isRenamed = renames.get(recorded.path) === found.path;
    pairing.pairs.push({
      recorded,
      found,
      evidence: isRenamed ? `its file was renamed and ${evidence}` : evidence,
    });
    paired.add(recorded).add(found);
  }
  pairing.added = pairing.added.filter((placed) => !paired.has(placed));
  pairing.missing = pairing.missing.filter((placed) => !paired.has(placed));
}
