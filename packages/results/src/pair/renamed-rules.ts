import { groupBy } from '../collections.js';
import type { Placed } from '../entries.js';
import type { Issue } from '../model.js';
import { shortMessage } from '../v3/rows.js';
import type { PairOptions, Strategy } from './layer.js';
import { pairIssues, type Pairing } from './pair.js';
import { withoutLanguage } from './renames.js';

// Such as TS2532. A code is never renamed, and another one on the same text is another problem.
const NUMBERED = /\d{3}/;
const TWINS_TRIED = 16;

export interface RuleOptions extends PairOptions {
  /** Whether a rule has an issue anywhere now, for when `found` is not all that was found. */
  isReported?: (rule: string) => boolean;
}

/** Like `pairIssues`, and takes a rule that was renamed for the rule that it was. */
export function pairAcrossRules<Found extends Issue>(
  recorded: Placed[],
  found: Placed<Found>[],
  strategy: Strategy,
  options: RuleOptions,
): Pairing<Found> {
  const plain = pairIssues(recorded, found, strategy, options);
  const isReported = options.isReported ?? ((rule) => found.some(({ issue }) => issue.rule === rule));
  const formerNames = new Map([...findTypedTwins(plain, found), ...findFormerNames(plain, isReported)]);
  if (formerNames.size === 0) return plain;
  const kind = (issue: Issue): string =>
    strategy.kind({ ...issue, rule: formerNames.get(issue.rule) ?? issue.rule });
  const pairing = pairIssues(recorded, found, { ...strategy, kind }, options);
  for (const pair of pairing.pairs) {
    if (strategy.kind(pair.recorded.issue) === strategy.kind(pair.found.issue)) continue;
    pair.isRuleRenamed = true;
    pair.evidence = `its rule was renamed and ${pair.evidence}`;
  }
  return pairing;
}

/** New name to old, where issues that are left over flag the same code as rows that are. */
function findFormerNames(
  { added, missing }: Pairing,
  isReported: (rule: string) => boolean,
): Map<string, string> {
  const formerNames = new Map<string, string>();
  const withRule = (some: Placed[]): Issue[] =>
    some.map(({ issue }) => issue).filter(({ rule }) => rule !== '');
  const newByCode = groupBy(withRule(added), codeOf);
  if (newByCode.size === 0) return formerNames;
  for (const [rule, rows] of groupBy(withRule(missing), (row) => row.rule)) {
    const heirs = rows.flatMap((row) => {
      const others = newByCode.get(codeOf(row))?.slice(0, TWINS_TRIED) ?? [];
      return others.filter((issue) => issue.rule !== rule).map((issue) => ({ row, issue }));
    });
    const isRetired = heirs.length > 0 && !isReported(rule);
    const isReplaced = isRetired && !NUMBERED.test(rule) && hasHeirsForAll(rows, heirs);
    for (const { row, issue } of heirs) {
      const isSameWording = shortMessage(row.message) === shortMessage(issue.message);
      if (ownName(rule) === ownName(issue.rule) || isReplaced || (isRetired && isSameWording))
        formerNames.set(issue.rule, rule);
    }
  }
  return formerNames;
}

/**
 * A config may give TypeScript a rule of its own in place of JavaScript's, such as `only-throw-error` for
 * `no-throw-literal`. The old rule goes on in other files, and the new one may flag another part of the line.
 */
function findTypedTwins({ added, missing }: Pairing, found: Placed[]): [string, string][] {
  if (added.length === 0 || missing.length === 0) return [];
  const converted = groupBy(added, ({ path }) => withoutLanguage(path));
  const stillOn = new Set(found.map(({ path, issue }) => `${path}\0${issue.rule}`));
  const bareName = ({ rule }: Issue): string => ownName(rule).replace(/^no-/, '');
  return missing.flatMap(({ path, issue: row }) =>
    (converted.get(withoutLanguage(path)) ?? [])
      .filter((it) => it.path !== path && !stillOn.has(`${it.path}\0${row.rule}`) && !NUMBERED.test(row.rule))
      .filter(
        ({ issue }) =>
          shortMessage(issue.message) === shortMessage(row.message) || bareName(issue) === bareName(row),
      )
      .slice(0, 1)
      .map(({ issue }): [string, string] => [issue.rule, row.rule]),
  );
}

/** With another name and other words, one issue proves nothing: a fix can make another rule flag its token. */
function hasHeirsForAll(rows: Issue[], heirs: { row: Issue; issue: Issue }[]): boolean {
  const untouched = heirs.filter(({ row, issue }) => surroundingsOf(row) === surroundingsOf(issue));
  const countRows = (some: typeof heirs): number => new Set(some.map(({ row }) => row)).size;
  return countRows(heirs) === rows.length && countRows(untouched) > 1;
}

/** Without its plugin's: `house/no-hack` and `house(no-hack)` give `no-hack`. */
function ownName(rule: string): string {
  return rule.replace(/^.*[/(]|\)$/g, '');
}

function codeOf({ fingerprint }: Issue): string {
  return [fingerprint?.text, fingerprint?.line].join();
}

function surroundingsOf({ fingerprint }: Issue): string {
  return [fingerprint?.before, fingerprint?.after, fingerprint?.scope].join();
}
