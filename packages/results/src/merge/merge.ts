import { sameEntry } from '../formats.js';
import type { Entry, Format, Results, ValueEntry } from '../model.js';
import { mergeWaivers } from '../waivers.js';
import { mergeIssues } from './merge-issues.js';
import { mergeValues } from './merge-values.js';

/** Two values, of which only the test's constraint can tell the better. */
export interface ValueConflict {
  name: string;
  base: ValueEntry | undefined;
  ours: ValueEntry;
  theirs: ValueEntry;
}

export interface Merged {
  /** Where there is a conflict, it holds our value. */
  results: Results;
  conflicts: ValueConflict[];
}

/**
 * Merges issue by issue. Every row of the result comes from one of the sides. Without a base, a fix cannot
 * be told from the other side's acceptance, so the row stays until a run finds it fixed.
 */
export function mergeResults(base: Results | null, ours: Results, theirs: Results): Merged {
  const format = [ours, theirs].some((side) => side.format === 'v3' && side.tests.size > 0)
    ? 'v3'
    : ours.tests.size > 0
      ? ours.format
      : theirs.format;
  const tests = new Map<string, Entry>();
  const conflicts: ValueConflict[] = [];
  for (const name of new Set([...ours.tests.keys(), ...theirs.tests.keys()])) {
    // V2 rows have no fingerprints, so they cannot follow the other side's upgrade.
    const [old, left, right] = [base, ours, theirs].map((side) => {
      const entry = side?.tests.get(name);
      return entry?.kind === 'issues' && side?.format !== format ? undefined : entry;
    });
    const entry = mergeEntries(format, old, left, right, (conflict) => conflicts.push({ name, ...conflict }));
    // A test that only the V2 side added stays, without rows, so that its issues are not recorded unseen.
    if (entry ?? !base?.tests.has(name)) tests.set(name, entry ?? { kind: 'issues', files: new Map() });
  }
  const waivers =
    (ours.waivers ?? theirs.waivers) && mergeWaivers(base?.waivers, ours.waivers, theirs.waivers);
  return { results: { format, tests, ...(waivers && { waivers }) }, conflicts };
}

function mergeEntries(
  format: Format,
  base: Entry | undefined,
  ours: Entry | undefined,
  theirs: Entry | undefined,
  onConflict: (conflict: Omit<ValueConflict, 'name'>) => void,
): Entry | undefined {
  if (sameEntry(format, base, ours)) return theirs;
  if (sameEntry(format, base, theirs) || sameEntry(format, ours, theirs)) return ours;
  // One side removed a test that the other changed: keeping the record is the choice that loosens nothing.
  if (!ours || !theirs) return ours ?? theirs;
  if (ours.kind === 'issues' && theirs.kind === 'issues')
    return mergeIssues(format, ofKind('issues', base), ours, theirs);
  if (ours.kind === 'value' && theirs.kind === 'value') {
    const old = ofKind('value', base);
    const merged = mergeValues(old, ours, theirs);
    if (!merged) onConflict({ base: old, ours, theirs });
    return merged ?? ours;
  }
  return ofKind(ours.kind, base) ? theirs : ours;
}

function ofKind<Kind extends Entry['kind']>(
  kind: Kind,
  entry: Entry | undefined,
): Extract<Entry, { kind: Kind }> | undefined {
  return entry?.kind === kind ? (entry as Extract<Entry, { kind: Kind }>) : undefined;
}
