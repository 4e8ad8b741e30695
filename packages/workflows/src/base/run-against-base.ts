import { untilStored } from '@betterest/core';
import type { BaseReview, Outcome, RunListener, Runner, RunRequest } from '@betterest/core';
import { RatchetError } from '@betterest/kit';
import { applyGuard } from '../guard/apply-guard.js';
import { openBranch } from '../guard/branch.js';
import { readBaseRecord, type BaseRecord } from './base-record.js';
import { changesSince } from './changes-since.js';
import { findInherited, suspectsOf } from './find-inherited.js';
import { reviewBase } from './review-base.js';

export interface BaseRequest extends RunRequest {
  /** A git revision whose record this one must not have outgrown. */
  base?: string | undefined;
  /** `base` is a commit's hash, and counts itself in place of the merge base. */
  isBaseExact?: boolean;
  /** Also fail on what a change to the yardstick hides. */
  guard?: boolean;
  /** Do not spend time on finding which new issues the base's code has too. */
  skipsBlame?: boolean;
  /** Accept only the issues that the base's code has too. */
  onlyInherited?: boolean;
}

/** A run that also holds the branch against its merge base, if the request names a base. */
export async function runAgainstBase(
  runner: Runner,
  request: BaseRequest,
  listener: RunListener = {},
): Promise<Outcome> {
  if (request.guard && (request.base === undefined || isNarrowed(request))) {
    throw new RatchetError('USAGE', '--guard needs --base REF, and all the files.', {
      hint: 'Leave out any globs and --exclude. For example: betterer ci --base origin/main --guard',
    });
  }
  if (request.base === undefined) return runner.run(request, listener);
  const base = readBaseRecord(request.base, runner.settings.resultsPath, request.isBaseExact);
  return untilStored(runner, request, listener, async (current) => {
    const { accept, ...looking } = request;
    if (!accept || !request.onlyInherited) return decide(runner, base, request, current);
    const { summary, measured } = await decide(runner, base, { ...looking, guard: false }, current);
    const only = summary.base?.inherited.map(({ issue }) => issue) ?? [];
    return decide(runner, base, { ...request, measured, accept: { ...accept, only }, skipsBlame: true }, {});
  });
}

function isNarrowed({ includes = [], excludes = [] }: RunRequest): boolean {
  return includes.length + excludes.length > 0;
}

async function decide(
  runner: Runner,
  base: BaseRecord,
  request: BaseRequest,
  listener: RunListener,
): Promise<Outcome> {
  const { settings, config } = runner;
  const decided = await runner.decide(request, listener);
  const { record, next, measured, disk } = decided;
  const reviewed = request.mode === 'ci' ? record.results : next;
  const run = { tests: config.tests, record: reviewed, summaries: decided.summary.tests, measured };
  const context = { settings, disk, format: record.results.format, policy: request };
  const review = await reviewBase(base, run, context);
  const outcome = { ...decided, summary: { ...decided.summary, base: review } };
  const { summary } = outcome;
  const suspects = request.skipsBlame ? [] : suspectsOf(summary);
  // A run that cannot be trusted has failed already, and gives nothing to compare with.
  if (summary.exitCode !== 2 && (request.guard || suspects.length > 0)) {
    const branch = await openBranch(runner, base, outcome);
    if (request.guard) review.guard = await applyGuard(branch, request);
    review.inherited = await findInherited(suspects, branch);
  }
  review.changes = changesSince(base, { ...run, record: record.results }, review, context);
  if (summary.exitCode === 0 && needsReason(review)) summary.exitCode = 1;
  return outcome;
}

function needsReason({ loosened, guard }: BaseReview): boolean {
  return [...loosened, ...(guard?.hidden ?? [])].some(({ reason }) => reason === undefined);
}
