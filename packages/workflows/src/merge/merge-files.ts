import { basename, dirname } from 'node:path';
import {
  findConflictMarker,
  mergeResults,
  splitConflicts,
  type Results,
  type Sides,
  type ValueConflict,
  type ValueEntry,
} from '@betterest/results';
import {
  compareStored,
  contain,
  namingErrors,
  parseRecord,
  readRecordText,
  writeRecord,
} from '@betterest/core';
import type { Runner } from '@betterest/core';
import { absolutePath, describeError, isFile, RatchetError, readSource, tryGit } from '@betterest/kit';
import { dropDoubtfulRows, tighten } from './tighten.js';

/** Loads the config, which most merges do not need. */
type GetRunner = () => Promise<Runner>;

export interface MergeOutcome {
  hadConflicts: boolean;
  /** What keeps the merged record from passing on the working tree. */
  problems: string[];
}

/** With whole texts, merges those into the file, as git's merge driver must: the merged tree does not exist yet. */
export async function mergeRecord(path: string, sides: Sides | null, load: GetRunner): Promise<MergeOutcome> {
  let runner: Runner | undefined;
  const getRunner: GetRunner = async () => (runner ??= await load());
  try {
    if (!sides) return await mergeInPlace(path, getRunner);
    const results = await mergeRecords(parseSides(sides), getRunner);
    await writeRecord(path, () => results, sides.ours);
    return { hadConflicts: true, problems: [] };
  } finally {
    await runner?.close();
  }
}

/** Resolves the conflict markers in a results file, then tightens it to what the merged tree has. */
async function mergeInPlace(path: string, getRunner: GetRunner): Promise<MergeOutcome> {
  const text = readRecordText(path);
  if (text === null)
    throw new RatchetError('RESULTS_MISSING', `There is no results file at ${path}.`, {
      hint: 'Name it with --results.',
    });
  if (findConflictMarker(text) === null) {
    parseRecord(text, path);
    return { hadConflicts: false, problems: [] };
  }
  const sides = sidesInIndex(path) ?? namingErrors(path, () => splitConflicts(text));
  const records = parseSides(sides);
  let results = await mergeRecords(records, getRunner);
  let problems: string[];
  try {
    if (hasOtherConflicts(path)) throw new Error('Other files still have conflict markers.');
    const runner = await getRunner();
    if (!records.base) results = await dropDoubtfulRows(runner, results, records.ours, records.theirs);
    ({ results, problems } = await tighten(runner, results));
  } catch (error) {
    problems = [`It could not be checked against the code: ${describeError(error)}`];
  }
  const stored = await writeRecord(path, (current) => (current === text ? results : null), sides.ours);
  if (stored === 'overtaken') {
    throw new RatchetError('RESULTS_BUSY', `${path} changed during the merge.`, {
      hint: 'Run `betterer merge` again.',
    });
  }
  return { hadConflicts: true, problems };
}

interface Records {
  base: Results | null;
  ours: Results;
  theirs: Results;
}

function parseSides(sides: Sides): Records {
  const [ours, theirs] = [parseRecord(sides.ours, 'our side'), parseRecord(sides.theirs, 'their side')];
  try {
    return { base: sides.base === null ? null : parseRecord(sides.base, 'the base'), ours, theirs };
  } catch {
    // Git's zdiff3 style, and a merge with several bases, give a base that is no whole file.
    return { base: null, ours, theirs };
  }
}

async function mergeRecords({ base, ours, theirs }: Records, getRunner: GetRunner): Promise<Results> {
  const { results, conflicts } = mergeResults(base, ours, theirs);
  for (const conflict of conflicts)
    results.tests.set(conflict.name, await chooseValue(conflict, await getRunner()));
  return results;
}

/** The better value, unless the worse one was recorded on purpose. */
async function chooseValue(
  { name, base, ours, theirs }: ValueConflict,
  { config, settings }: Runner,
): Promise<ValueEntry> {
  const definition = config.tests.find((test) => test.name === name)?.definition;
  if (definition?.kind !== 'value') {
    throw new RatchetError(
      'MERGE_UNDECIDED',
      `Both sides changed the value of "${name}", and the config has no such test to say which is better.`,
      {
        hint: 'Keep one of the two values by hand, then run `betterer merge` again.',
      },
    );
  }
  const isWorse = (left: ValueEntry, right: ValueEntry): Promise<boolean> =>
    contain(
      [name],
      settings,
      async () =>
        (await compareStored(definition, left.value, right.value, settings.resultsPath)) === 'worse',
    );
  const [worse, better] = (await isWorse(ours, theirs)) ? [ours, theirs] : [theirs, ours];
  const isOnPurpose = base
    ? await isWorse(worse, base)
    : worse.reason !== undefined && worse.reason !== better.reason;
  return isOnPurpose ? worse : better;
}

/** While git's merge is under way it has all three versions, whatever style its markers are in. */
function sidesInIndex(path: string): Sides | null {
  const [base = null, ours, theirs] = [1, 2, 3].map((stage) =>
    tryGit(dirname(path), ['cat-file', 'blob', `:${stage}:./${basename(path)}`]),
  );
  return typeof ours === 'string' && typeof theirs === 'string' ? { base, ours, theirs } : null;
}

function hasOtherConflicts(path: string): boolean {
  const names =
    tryGit(dirname(path), ['diff', '--name-only', '--relative', '-z', '--diff-filter=U'])?.split('\0') ?? [];
  const others = names
    .map((name) => absolutePath(dirname(path), name))
    .filter((other) => other !== path && isFile(other));
  return others.some((other) => findConflictMarker(readSource(other)?.text ?? '') !== null);
}
