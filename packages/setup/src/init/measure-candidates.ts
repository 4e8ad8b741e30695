import type { Measured, MeasuredIssues, Unmeasured } from '@betterest/core';
import type { Failure } from '@betterest/kit';
import type { Draft } from '../config/draft.js';
import { issuesOf, measureDrafts, type MeasureOptions } from '../config/measure-drafts.js';
import { toError } from '../config/record.js';
import { buildSteps } from '../offers/own-steps.js';
import type { Project } from '../project/project.js';
import type { Candidate } from './candidate.js';
import { withoutBroken } from './types/broken-tsconfig.js';
import { beyond } from './types/type-notes.js';

export interface CandidateResult {
  candidate: Candidate;
  measured: MeasuredIssues | Unmeasured;
  /** For a default type test: what its check finds without its flags. */
  plain?: MeasuredIssues | undefined;
  notes: string[];
}

type Measure = (draft: Draft) => Promise<CandidateResult['measured']>;

/** Each costs a check of the whole project. */
const MOST_RETRIES = 3;

export async function measureCandidates(
  candidates: Candidate[],
  project: Project,
  options: MeasureOptions,
): Promise<CandidateResult[]> {
  const { ratchet } = project;
  const measure: Measure = async (draft) => resultOf(draft, await measureDrafts([draft], ratchet, options));
  const first = await measureDrafts(candidates.map(firstCheck), ratchet, options);
  const results: CandidateResult[] = [];
  for (const measured of first.values())
    if (measured.kind === 'failed') stopIfNotReady(measured.failure, project);
  for (const candidate of candidates) {
    let result: CandidateResult = { candidate, measured: resultOf(candidate.draft, first), notes: [] };
    while (result.measured.kind === 'failed' && result.notes.length < MOST_RETRIES) {
      const next = await withoutBroken(result.candidate, result.measured.failure, ratchet);
      if (!next) break;
      const measured = await measure(firstCheck(next.candidate));
      result = { candidate: next.candidate, measured, notes: [...result.notes, next.note] };
    }
    results.push(await withPlainCheck(result, measure));
  }
  return results;
}

/** A config written now would lack the very tests that the project needs, and init never edits one. */
function stopIfNotReady(failure: Failure, project: Project): void {
  const again = 'Nothing was written. Do that and run `betterer init` again';
  if (failure.code === 'ESLINT_RULE_SKIPPED')
    throw toError({ ...failure, hint: `${failure.hint}\n${again}.` });
  if (failure.code !== 'CHECKOUT_NOT_READY') return;
  // The packages' own builds must run in order, which the project's scripts know.
  const { steps } = buildSteps(project, project.ratchet.root);
  const all =
    steps.length > 0 ? `Once it is installed, this builds the whole project: ${steps.join(' && ')}\n` : '';
  throw toError({ ...failure, hint: `${all}${again}, or leave a folder out with --exclude FOLDER.` });
}

/** The two checks of `.alsoWithout()` are made apart, to tell what the flags bring. */
function firstCheck({ draft }: Candidate): Draft {
  return { ...draft, alsoWithout: undefined };
}

async function withPlainCheck(result: CandidateResult, measure: Measure): Promise<CandidateResult> {
  const { candidate, measured } = result;
  const { draft, selection, plainArgs: args } = candidate;
  if (measured.kind === 'failed' || !args || selection === 'optional') return result;
  const without = { ...firstCheck(candidate), name: `${draft.name} without its flags`, args };
  const second = draft.alsoWithout || issuesOf(measured).length > 0 ? await measure(without) : measured;
  const plain = second.kind === 'issues' ? second : undefined;
  const isWhole = !draft.alsoWithout || (plain && beyond(plain, measured).length === 0);
  return { ...result, measured: isWhole ? measured : await measure(draft), plain };
}

function resultOf({ name }: Draft, results: Map<string, Measured>): CandidateResult['measured'] {
  const measured = results.get(name);
  if (!measured || measured.kind === 'value') throw new TypeError(`"${name}" gave no issues.`);
  return measured;
}
