import { compareText, groupBy } from '@betterest/results';
import { readRecord, selectTests, hasNews, store, TreeChanges } from '@betterest/core';
import type { ConfigApi, Outcome, RunListener, RunRequest, Settings } from '@betterest/core';
import { absolutePath, decode, inRealFolder, RatchetError, remember, selector } from '@betterest/kit';
import { toFailure, tryStat, type Failure, type PathTest } from '@betterest/kit';
import { outsideHook } from '../tree/environment.js';
import { TreeRunner } from '../tree/tree-runner.js';
import { workingTree } from '../tree/tree.js';
import { holds, openRewrites, writeRewrites, type Found, type Refusals } from './rewrite.js';
import { Rewriter } from './rewriter.js';
import { Verifier } from './verifier.js';
import { TrialRunner } from './trial-runner.js';

/** Filters and globs choose the fixes. Every test has its say on the result. */
export interface FixRequest extends Pick<RunRequest, 'filters' | 'includes' | 'excludes' | 'dryRun'> {
  /** The most fixes to apply. */
  limit?: number | undefined;
  rules?: readonly string[];
  /** Only the issues that the record does not hold. */
  onlyNew?: boolean;
}

export interface FixOutcome {
  fixed: { path: string; fixes: number; before: string; after: string }[];
  /** Files with fixes that were not applied. */
  refused: { path: string; reason: string }[];
  /** How many issues have a tool that offers fixes, but got none, by the reason. The most come first. */
  unfixed: { reason: string; count: number }[];
  /** The run on the fixed project. */
  outcome: Outcome;
}

/** Applies the tests' fixes and tightens the record. Files are written only once all measuring is over. */
export function runFix(
  settings: Settings,
  api: ConfigApi,
  request: FixRequest,
  listener: RunListener = {},
): Promise<FixOutcome> {
  return outsideHook(async () => {
    const { rules = [], onlyNew = false } = request;
    const record = readRecord(settings.resultsPath);
    const changes = new TreeChanges(settings).start();
    const tree = await workingTree(settings);
    const isWanted = wantedFiles(request, settings.cwd, tree.files);
    const options = { takesEdits: true, sharesCache: !request.dryRun };
    const result = await TreeRunner.use(tree, settings, api, options, (runner) => {
      const tests = selectTests(runner.tests, request.filters ?? []).filter(
        (it) => it.definition?.kind !== 'value',
      );
      const trials = new TrialRunner(runner, record, { tests, rules, onlyNew }, listener.onProgress);
      return fixFiles(trials, isWanted, request, listener);
    });
    if (!request.dryRun) await tighten(settings.resultsPath, result, changes);
    return result;
  });
}

async function fixFiles(
  trials: TrialRunner,
  isWanted: PathTest,
  { limit = Infinity, dryRun, rules = [] }: FixRequest,
  listener: RunListener,
): Promise<FixOutcome> {
  const refusals: Refusals = new Map();
  const baseline = await trials.run([], { update: true });
  for (const { name, failure } of baseline.summary.tests) if (failure) throw unverifiable(name, failure);
  checkRules(rules, baseline);
  const found = await trials.findFirst(baseline, isWanted);
  if (found.failed) throw unverifiable(found.failed.test, found.failed.failure);
  const verifier = new Verifier(trials, refusals, baseline);
  const rewriter = new Rewriter(trials, refusals, limit);
  let rewrites = openRewrites(found, trials.tree.mirror, refusals);
  // What a refused file had used of the limit goes to the others.
  for (let known = -1; known < refusals.size;) {
    known = refusals.size;
    rewrites = await verifier.admit(rewrites, await rewriter.rewrite(rewrites));
  }

  rewrites = rewrites.filter(({ fixes }) => fixes > 0);
  let outcome = await trials.run(rewrites, {}, listener);
  while (!dryRun) {
    const stale = writeRewrites(rewrites);
    if (!stale) break;
    const changed = new Set([stale, ...rewrites.filter(({ path, original }) => !holds(path, original))]);
    for (const { path } of changed) refusals.set(path, 'It changed while it was being fixed.');
    const kept = rewrites.filter((rewrite) => !changed.has(rewrite));
    for (const { path } of kept) refusals.delete(path);
    rewrites = await verifier.admit([], kept);
    outcome = await trials.run(rewrites);
  }

  for (const path of rewriter.futile.keys())
    remember(refusals, path, () => 'A fix leaves as many issues as there were.');
  return {
    fixed: rewrites.map(({ path, fixes, original, bytes }) => ({
      path,
      fixes,
      before: textOf(original),
      after: textOf(bytes),
    })),
    refused: [...refusals]
      .sort(([left], [right]) => compareText(left, right))
      .map(([path, reason]) => ({ path, reason: trials.tree.mirror.toReal(reason) })),
    unfixed: countUnfixed(new Map([...found.issues, ...rewrites.map((it) => [it.path, it.issues] as const)])),
    outcome,
  };
}

function unverifiable(test: string, { code, message: cause, hint }: Failure): RatchetError {
  return new RatchetError(code, `Nothing was fixed, because "${test}" could not be measured.`, {
    cause,
    hint,
  });
}

/** A misspelt rule must not pass for one that has nothing to fix. */
function checkRules(rules: readonly string[], { measured }: Outcome): void {
  const files = [...measured.values()].flatMap((it) => (it.kind === 'issues' ? [...it.files.values()] : []));
  const known = new Set(files.flatMap(({ issues }) => issues.flatMap(({ rule }) => rule || [])));
  const idle = rules.find((rule) => !known.has(rule));
  if (idle === undefined) return;
  throw new RatchetError('USAGE', `No issue has the rule "${idle}".`, {
    hint: `The rules with issues are: ${[...known].sort().join(', ') || 'none'}.`,
  });
}

function countUnfixed(issues: Found['issues']): FixOutcome['unfixed'] {
  const reasons = [...issues.values()].flatMap((byRule) =>
    [...byRule.values()].flat().flatMap((it) => it.refusal ?? []),
  );
  return [...groupBy(reasons, (reason) => reason)]
    .map(([reason, { length }]) => ({ reason, count: length }))
    .sort((left, right) => right.count - left.count);
}

/** Unlike in a run, globs that match nothing must not come to mean every file. */
function wantedFiles({ includes = [], excludes = [] }: FixRequest, cwd: string, files: string[]): PathTest {
  const globs = includes.map((glob) =>
    tryStat(absolutePath(cwd, glob)) ? inRealFolder(absolutePath(cwd, glob)) : glob,
  );
  const isWanted = selector(cwd, globs, excludes);
  if (includes.length === 0 || files.some(isWanted)) return isWanted;
  throw new RatchetError('USAGE', `No file matches ${includes.join(', ')}.`, {
    hint: 'Globs are relative to the working directory.',
  });
}

async function tighten(
  path: string,
  { outcome, fixed, refused }: FixOutcome,
  changes: TreeChanges,
): Promise<void> {
  const { summary, record, next, measured } = outcome;
  try {
    const reported = new Set([...fixed, ...refused].map((it) => it.path));
    const changed = changes.since(measured).filter((file) => !reported.has(file));
    if (changed.length > 0 && hasNews(record, next)) throw changes.failure(changed);
    const stored = await store(path, record, next);
    summary.written = stored === 'written';
    if (stored !== 'overtaken') return;
    throw new RatchetError(
      'RESULTS_BUSY',
      'Another run has changed the results file, so the fixes are not recorded.',
      {
        hint: 'Run `betterer` to record them.',
      },
    );
  } catch (error) {
    Object.assign(summary, { failure: toFailure(error), exitCode: 2 });
  }
}

/** With the byte-order mark of UTF-8, which a patch must have to apply. */
function textOf(bytes: Buffer): string {
  const decoded = decode(bytes);
  return decoded && decoded.encoding !== 'utf8' ? decoded.text : bytes.toString();
}
