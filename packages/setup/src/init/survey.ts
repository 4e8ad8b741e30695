import type { MeasuredIssues } from '@betterest/core';
import { listSome, relativePath, type Failure } from '@betterest/kit';
import { globFor } from '../config/draft.js';
import { issuesOf, withSizesHeld, type MeasureOptions } from '../config/measure-drafts.js';
import { toError } from '../config/record.js';
import type { Project } from '../project/project.js';
import { describeTool, LINTERS, TYPE_CHECKERS } from '../project/tools.js';
import type { Candidate, MeasuredCandidate } from './candidate.js';
import { commentCandidates, migrationCandidates } from './code-candidates.js';
import { lintCandidates } from './lint/lint-candidates.js';
import { measureCandidates } from './measure-candidates.js';
import { findOldRecords, type OldRecord } from './old-records.js';
import { takeOverNote } from './over-allowance.js';
import { typeCandidates } from './types/type-candidates.js';
import { componentNote, flagCounts, flagNotes } from './types/type-notes.js';
import { uncheckedNotes } from './types/unchecked-files.js';

/** The tests that could be offered, before any is measured. */
export interface Proposal extends Omit<Survey, 'candidates'> {
  candidates: Candidate[];
  /** The tools that they run, with their versions. */
  tools: string[];
  records: OldRecord[];
}

export interface Survey {
  candidates: MeasuredCandidate[];
  leftOut: { name: string; failure: Failure }[];
  notes: string[];
}

export async function proposeTests(project: Project): Promise<Proposal> {
  const { ratchet } = project;
  const { root } = ratchet;
  const excluded = project.excluded.map((path) => globFor(ratchet, root, path));
  const { records, unknown } = findOldRecords(project);
  const types = await typeCandidates(project, records);
  const lint = lintCandidates(project, records);
  const ofTools = [...lint.candidates, ...types.candidates];
  const tools = [...TYPE_CHECKERS, ...LINTERS].filter((tool) =>
    ofTools.some(({ draft }) => draft.builder === tool.name),
  );
  const notes = [
    ...lint.notes,
    ...unknown.map(
      (path) => `${relativePath(root, path)} was not imported: its content is in no format that init knows.`,
    ),
  ];
  if (types.unmeasured.length > 0) {
    notes.push(
      `Also off, and left for later: ${listSome(types.unmeasured, 3)}.\nCount one with \`betterer add NAME --ts-flag FLAG --dry-run\`.`,
    );
  }
  return {
    candidates: [...commentCandidates(project), ...ofTools, ...migrationCandidates(project)].map((it) => ({
      ...it,
      draft: { ...it.draft, exclude: [...it.draft.exclude, ...excluded] },
    })),
    tools: tools.map((tool) => describeTool(tool, project)),
    records,
    leftOut: types.failures,
    notes,
  };
}

/** Measures every proposed test. It writes nothing. */
export async function surveyProject(
  project: Project,
  proposal: Proposal,
  options: MeasureOptions,
): Promise<Survey> {
  const { ratchet } = project;
  const survey: Survey = { candidates: [], leftOut: [...proposal.leftOut], notes: [] };
  for (const { candidate, measured, plain, notes } of await measureCandidates(
    proposal.candidates,
    project,
    options,
  )) {
    if (measured.kind === 'failed') {
      leaveOut(survey, candidate, measured.failure, ratchet.root);
      continue;
    }
    const issues = issuesOf(measured);
    const { draft, replaces = [], flags = [], selectionFor = () => candidate.selection } = candidate;
    const selection = selectionFor(issues.length);
    const unfit = componentNote(draft, issues);
    if (unfit) survey.notes.push(unfit);
    if (unfit || !selection) continue;
    survey.notes.push(...notes, ...(selection === 'optional' ? [] : remarksOn(candidate, measured)));
    if (plain) survey.notes.push(...(await flagNotes(candidate, measured, plain, ratchet.root)));
    for (const record of replaces)
      survey.notes.push(
        `"${draft.name}" ${await takeOverNote(record, proposal.records, measured, ratchet.root)}`,
      );
    const counts = { count: issues.length, flags: flagCounts(flags, issues) };
    survey.candidates.push({
      ...candidate,
      ...counts,
      selection,
      draft: withSizesHeld(draft, measured),
      measured,
    });
  }
  const chosen = survey.candidates.filter(({ selection }) => selection !== 'optional');
  survey.notes.push(...(await uncheckedNotes(project, chosen)), ...proposal.notes);
  return survey;
}

function leaveOut(
  survey: Survey,
  { draft: { name }, selection, replaces = [] }: Candidate,
  failure: Failure,
  root: string,
): void {
  if (selection === 'always') throw toError(failure);
  survey.leftOut.push({ name, failure });
  for (const { path } of replaces)
    survey.notes.push(`${relativePath(root, path)} was not imported, as "${name}" could not be measured.`);
}

/** What the type tests leave out gets one note for all of them. Each package has much the same advice. */
function remarksOn({ draft, check }: Candidate, { notices, advice = [] }: MeasuredIssues): string[] {
  const own = notices.filter((notice) => !check || !notice.startsWith('Not checked'));
  return [...own, ...advice.slice(0, 1)].map((remark) => `"${draft.name}": ${remark}`);
}
