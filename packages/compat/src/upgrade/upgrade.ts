import { readFileSync } from 'node:fs';
import { readRecord, Runner, selectTests, store } from '@betterest/core';
import type { ConfigApi, Outcome, RecordFile, Settings, TestSummary } from '@betterest/core';
import { encode, invalidTest, RatchetError, writeAtomically } from '@betterest/kit';
import { countIssues, type Results } from '@betterest/results';
import { convertIssues, type Conversion } from './convert-issues.js';
import type { FileEdit } from './plan-edits.js';

export type Upgrade =
  /** Something is worse or cannot be measured. Nothing was changed. */
  | { refused: Outcome }
  | { refused?: undefined; edits: FileEdit[]; fromV2: boolean; conversions: Conversion[]; outcome: Outcome };

/** Moves a project to our imports and to V3: all of it or nothing. Without `save`, only says what it would do. */
export async function upgradeProject(settings: Settings, api: ConfigApi, save: boolean): Promise<Upgrade> {
  const { planEdits } = await import('./plan-edits.js');
  const record = readRecord(settings.resultsPath);
  const fromV2 = record.results.format === 'v2';
  // A V3 row needs the issue's code, so even a skipped test must be measured if it has rows.
  const mustMeasure = new Set(
    [...record.results.tests].flatMap(([name, entry]) =>
      fromV2 && entry.kind === 'issues' && countIssues(entry) > 0 ? name : [],
    ),
  );
  const { edits, verified } = await Runner.use(settings, api, async (runner) => ({
    edits: planEdits(runner),
    verified: await judge(runner, record, mustMeasure),
  }));
  if (verified.summary.exitCode !== 0) return { refused: verified };
  if (fromV2) verified.summary.tests.forEach(checkConvertible);

  const originals = new Map<string, Buffer>();
  let isKept = false;
  try {
    // First, since a test may cover the very files that change.
    for (const { source, text } of save ? edits : []) {
      const original = readFileSync(source.path);
      writeAtomically(source.path, encode({ text, encoding: source.encoding, bom: source.bom }) ?? text);
      originals.set(source.path, original);
    }
    const carried = { text: '', results: fromV2 ? withoutIssues(verified) : verified.next };
    const outcome = await Runner.use(settings, api, (runner) => judge(runner, carried, mustMeasure));
    if (outcome.summary.exitCode !== 0) return { refused: outcome };
    const conversions = fromV2 ? convert(verified, outcome) : [];
    for (const { name, entry } of conversions) outcome.next.tests.set(name, entry);
    if (save && (await store(settings.resultsPath, record, outcome.next)) === 'overtaken')
      throw new RatchetError('RESULTS_BUSY', 'The results file changed during the upgrade.', {
        hint: 'Run it again.',
      });
    isKept = true;
    return { edits, fromV2, conversions, outcome };
  } finally {
    for (const [path, original] of isKept ? [] : originals) writeAtomically(path, original);
  }
}

function judge(runner: Runner, record: RecordFile, mustMeasure: ReadonlySet<string>): Promise<Outcome> {
  const { tests } = runner.config;
  const selected = new Set(selectTests(tests, []));
  for (const test of tests)
    Object.assign(test.definition ?? {}, {
      only: false,
      skip: !selected.has(test) && !mustMeasure.has(test.name),
    });
  return runner.run({ mode: 'start', dryRun: true, record });
}

/** Refuses rows whose issues were not measured: V3 could not hold them. */
function checkConvertible(test: TestSummary): void {
  const { name, kind, status, before, now, existing, added, outOfScope } = test;
  const refuse = (problem: string, hint: string): never => {
    const message = `The record of "${name}" cannot be upgraded: ${problem}. Nothing was changed.`;
    throw new RatchetError('UPGRADE_INCOMPLETE', message, { hint });
  };
  if (kind !== 'issues') return;
  if (status === 'obsolete' && before !== 0)
    refuse(
      'no config has that test',
      'Name every config with --config, or drop the record with `betterer --update`.',
    );
  if (outOfScope.length > 0)
    refuse(
      `the test no longer covers ${outOfScope[0] ?? ''}`,
      'Cover it again, or run `betterer` to drop its issues.',
    );
  if (Number(now) > existing.length + added.length)
    refuse('a file with recorded issues does not parse', 'Correct its syntax, then run this again.');
}

/** The entries that need no conversion: values, and the empty ones of tests that did not run. */
function withoutIssues({ next, summary }: Outcome): Results {
  const measured = new Set(summary.tests.filter(isMeasuredFileTest).map(({ name }) => name));
  return { format: 'v3', tests: new Map([...next.tests].filter(([name]) => !measured.has(name))) };
}

function convert(verified: Outcome, { summary }: Outcome): Conversion[] {
  return verified.summary.tests.filter(isMeasuredFileTest).map((test) => {
    const fresh = summary.tests.find(({ name }) => name === test.name);
    if (fresh && isMeasuredFileTest(fresh)) return convertIssues(test, fresh, summary.resultsPath);
    const hint = 'Make the config give the same tests each time.';
    throw invalidTest(`The config no longer gave "${test.name}" when it was loaded again.`, hint);
  });
}

function isMeasuredFileTest({ kind, now }: TestSummary): boolean {
  return kind === 'issues' && now !== undefined;
}
