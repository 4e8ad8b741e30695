import { createRequire } from 'node:module';
import {
  applyEdits,
  remember,
  type Context,
  type FixOffer,
  type IssueToFix,
  type TestPart,
} from '@betterest/kit';
import type ts from 'typescript';
import type { TypeScript } from '../classic/host.js';
import { ParsedFiles } from '../classic/parsed-files.js';
import type { TypeScriptOptions } from '../options.js';
import { projectsOf, type TestProject } from '../test-projects.js';
import { isAtLeast } from '../version.js';
import { ADDS_ESCAPE, candidateFor, type Candidate } from './candidates.js';
import { mayHaveFix } from './codes.js';
import { Trials, type Texts } from './trials.js';

const NO_FIX = 'The compiler has no fix that changes only types.';

/** The compiler's own fixes, as far as they change only types, and leave the checking as strict as it was. */
export async function offerFixes(
  issues: IssueToFix[],
  test: TestPart<TypeScriptOptions>,
  context: Context,
): Promise<FixOffer[]> {
  const offers = new Map<IssueToFix, FixOffer>();
  if (test.options.search) return [];
  for (const found of issues.some(({ rule }) => mayHaveFix(rule)) ? await projectsOf(test, context) : []) {
    const files = new Set(found.files);
    const own = issues.filter(
      (issue) => files.has(issue.path) && mayHaveFix(issue.rule) && !offers.has(issue),
    );
    if (own.length === 0) continue;
    const refusal = `TypeScript ${found.tool.version} offers no fixes through its API. They need TypeScript 4.9 to 6.`;
    const answers = isAtLeast(found.tool, 7, 0)
      ? own.map(() => ({ refusal }))
      : await offersIn(found, own, context);
    own.forEach((issue, index) => offers.set(issue, answers[index] ?? {}));
  }
  return issues.map((issue) => offers.get(issue) ?? { refusal: NO_FIX });
}

async function offersIn(found: TestProject, issues: IssueToFix[], context: Context): Promise<FixOffer[]> {
  const { tool, project } = found;
  const compiler = createRequire(import.meta.filename)(tool.folder) as TypeScript;
  const trials = new Trials(compiler, project, ParsedFiles.sharedBy([], context, 'typescript'));
  const service = trials.openService();
  const textOf = (path: string): string => project.disk.read(path) ?? '';
  const errors = new Map<string, ts.Diagnostic[]>();
  const distinct = new Map<string, Candidate>();
  const candidates = issues.map((issue) => {
    const { path, rule } = issue;
    context.progress(path);
    const source = context.read(path);
    if (source?.text !== textOf(path) || !service.getProgram()?.getSourceFile(path)) return undefined;
    const error = remember(errors, path, () => service.getSemanticDiagnostics(path)).find(
      ({ code, start }) => rule === `TS${code}` && start === source.offsetAt(issue),
    );
    const candidate = error && candidateFor(compiler, service, error);
    return (
      candidate && remember(distinct, JSON.stringify([candidate.edits, candidate.refusal]), () => candidate)
    );
  });

  const tried = withoutOverlaps([...distinct.values()].filter(({ refusal }) => !refusal));
  const guesses = tried.filter(({ writesTypes }) => writesTypes);
  if (guesses.length > 0) sift(guesses, textOf, await trials.addingEscapes(), ADDS_ESCAPE);
  sift(
    tried,
    textOf,
    (texts) => trials.changingOutput(texts),
    'The fix would change the emitted JavaScript.',
  );
  sift(guesses, textOf, (texts) => trials.addingErrors(texts), 'The inferred type would cause a new error.');
  const isTried = new Set(tried);
  return candidates.map((candidate) => {
    if (!candidate || candidate.refusal) return { refusal: candidate?.refusal ?? NO_FIX };
    return isTried.has(candidate)
      ? { fix: asOneEdit(candidate, textOf(candidate.path)) }
      : { refusal: 'The fix overlaps another.' };
  });
}

/** The others wait for the next pass. */
function withoutOverlaps(candidates: Candidate[]): Candidate[] {
  const taken = new Map<string, Candidate['edits']>();
  return candidates.filter(({ path, edits }) => {
    const others = remember(taken, path, () => []);
    const overlaps = edits.some(({ start, end }) => others.some((it) => start <= it.end && it.start <= end));
    if (!overlaps) others.push(...edits);
    return !overlaps;
  });
}

/**
 * Refuses the candidates that fail a trial. A trial costs a program, so each one serves all files: first with all
 * their candidates, and then, where that failed, with those that have passed and half of a group that has not.
 */
function sift(
  candidates: Candidate[],
  textOf: (path: string) => string,
  failing: (texts: Texts) => string[],
  refusal: string,
): void {
  const files = new Map<string, { passed: Candidate[]; groups: Candidate[][] }>();
  for (const candidate of candidates.filter((it) => !it.refusal))
    remember(files, candidate.path, () => ({ passed: [], groups: [[]] })).groups[0]?.push(candidate);
  while (files.size > 0) {
    const texts = [...files].map(([path, { passed, groups }]): [string, string] => [
      path,
      applyEdits(
        textOf(path),
        [...passed, ...(groups[0] ?? [])].flatMap(({ edits }) => edits),
      ),
    ]);
    const failed = new Set(failing(new Map(texts)));
    for (const [path, { passed, groups }] of files) {
      const group = groups.shift() ?? [];
      if (!failed.has(path)) passed.push(...group);
      else if (group.length > 1) groups.unshift(group.splice(0, group.length >> 1), group);
      else for (const candidate of group) candidate.refusal = refusal;
      if (groups.length === 0) files.delete(path);
    }
  }
}

function asOneEdit({ edits }: Candidate, text: string): FixOffer['fix'] {
  const [start, end] = [edits[0]?.start ?? 0, edits.at(-1)?.end ?? 0];
  return { start, end, text: applyEdits(text.slice(0, end), edits).slice(start) };
}
