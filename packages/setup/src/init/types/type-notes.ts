import { dirname } from 'node:path';
import type { MeasuredIssues } from '@betterest/core';
import { isInside, listSome, relativePath } from '@betterest/kit';
import { groupBy, type FoundIssue } from '@betterest/results';
import { ruleFamily } from '@betterest/typescript';
import type { Draft } from '../../config/draft.js';
import { issuesOf } from '../../config/measure-drafts.js';
import { printTest } from '../../config/print.js';
import { toolNamed } from '../../project/tools.js';
import type { Candidate } from '../candidate.js';
import { programsOf, type Program } from './programs.js';

/** The errors that only these flags bring. The two flags on unused code share theirs. */
const OWN_ERRORS = new Map([
  ['noImplicitOverride', /^TS411[456]$/],
  ['noImplicitReturns', /^TS7030$/],
  ['noFallthroughCasesInSwitch', /^TS7029$/],
  ['noPropertyAccessFromIndexSignature', /^TS4111$/],
]);

/** The files of the issues that `measured` has and `other` lacks, once for each issue. */
export function beyond(measured: MeasuredIssues, other: MeasuredIssues | undefined): string[] {
  return [...measured.files].flatMap(([path, { issues }]) => {
    const known = groupBy(other?.files.get(path)?.issues ?? [], keyOf);
    return issues.filter((issue) => !known.get(keyOf(issue))?.pop()).map(() => path);
  });
}

function keyOf({ line, column, rule }: FoundIssue): string {
  return `${line}:${column} ${ruleFamily(rule)}`;
}

/** What a type test's flags bring, and where they bring nothing. `plain` is the same check without them. */
export async function flagNotes(
  { draft, flags = [], check }: Candidate,
  measured: MeasuredIssues,
  plain: MeasuredIssues,
  root: string,
): Promise<string[]> {
  if (!check) return [];
  const brought = beyond(measured, plain);
  const others = issuesOf(measured).length - brought.length;
  const [subject, them] = flags.length === 1 ? [flags.join(), 'it'] : ['its flags', 'them'];
  const programs = (await programsOf(check)).filter(({ options }) => flags.some((flag) => !options[flag]));
  const checked = programs.filter(({ fileNames }) => fileNames.every((path) => measured.files.has(path)));
  const ready = withoutIssues(programs, brought)
    .filter((program) => checked.includes(program))
    .map(({ tsconfig }) => relativePath(root, tsconfig));
  const sentences = [
    others > 0 &&
      `${brought.length} ${brought.length === 1 ? 'issue comes' : 'issues come'} from ${subject}, and ${others} ${others === 1 ? 'is' : 'are'} there without ${them}.`,
    ready.length > 0 && `You could turn ${subject} on today in ${listSome(ready, 3)}.`,
  ].filter(Boolean);
  return sentences.length > 0 ? [`"${draft.name}": ${sentences.join(' ')}`] : [];
}

/** A file that no program is seen to read, such as a template, counts against each one above it. */
function withoutIssues(programs: Program[], paths: string[]): Program[] {
  if (programs.length === 1 || paths.length === 0) return paths.length === 0 ? programs : [];
  const read = new Map(programs.map((program) => [program, program.allFiles()]));
  const blocked = [...new Set(paths)].flatMap((path) => {
    const readers = programs.filter((program) => read.get(program)?.has(path));
    return readers.length > 0
      ? readers
      : programs.filter(({ tsconfig }) => isInside(dirname(tsconfig), path));
  });
  return programs.filter((program) => !blocked.includes(program));
}

/** The flags of a TypeScript test, each with its share of the issues where that can be told. */
export function flagCounts(flags: string[], issues: FoundIssue[]): string[] {
  return flags.map((flag) => {
    const own = OWN_ERRORS.get(flag);
    return own ? `${flag} (${issues.filter(({ rule }) => own.test(rule)).length})` : flag;
  });
}

/** Why a type check must not be offered, if it cannot resolve components: each new import of one would fail it. */
export function componentNote(draft: Draft, issues: FoundIssue[]): string | undefined {
  const [kind] = issues.flatMap(
    ({ rule, message }) => (rule === 'TS2307' && /\.(vue|svelte|astro)'/.exec(message)?.[1]) || [],
  );
  if (kind === undefined || draft.builder !== 'typescript') return undefined;
  const lead = `Left out "${draft.name}": plain TypeScript cannot resolve .${kind} files, so each new import of one would fail it.`;
  if (kind !== 'vue' && kind !== 'svelte') return `${lead}\nRun \`astro check\` with command() instead.`;
  const { inline } = printTest('types:', draft, kind);
  return `${lead}\nInstall ${toolNamed(kind).package}, and add this test: ${inline}`;
}
