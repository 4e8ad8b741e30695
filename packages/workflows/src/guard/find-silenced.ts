import { compareIssues, type LoadedTest, type Measured, type MeasuredIssues } from '@betterest/core';
import type { ReportedIssue, SilencingEscape } from '@betterest/core';
import { RatchetError, SourceFile, toFailure } from '@betterest/kit';
import type { Escape, FileDefinition } from '@betterest/kit';
import { Fingerprinter, groupBy, issuesEntry, type Placed } from '@betterest/results';
import { measureWith, type Branch } from './branch.js';
import { oneOf } from './causes.js';
import { EditedFile } from './edited-file.js';
import { escapesBehind } from './escape-causes.js';
import { issuesIn } from './hidden-issues.js';
import { keyOf, unmeasured, type Keyed } from './judge-by-base.js';
import { uncheckedMoves } from './unchecked-moves.js';

const MOST_SHOWN = 60;

/** A test that forbids silencing: its name at the base, and what the branch has made of it. */
export interface Watched {
  name: string;
  test: LoadedTest;
}

/** Such a test that has lost some of the base's rows. */
interface Lowered extends Watched {
  definition: FileDefinition;
  measured: MeasuredIssues;
  dropped: Placed[];
}

/** The escapes that the branch has added, and its files without them. */
interface Trial {
  escapes: Escape[];
  files: Map<string, EditedFile>;
}

/** Takes out the escapes that the branch has added, and measures again. A dropped row that comes back was silenced. */
export async function findSilenced(
  watched: Watched[],
  branch: Branch,
): Promise<{ hidden: Keyed[]; measured: string[] }> {
  const lowered = watched.flatMap((it) => ifLowered(it, branch) ?? []);
  const trial = await takeOutEscapes(lowered, branch);
  const dropped = lowered.flatMap((it) => it.dropped);
  const moves = uncheckedMoves(dropped, branch);
  if (trial.escapes.length + moves.size === 0) return { hidden: [], measured: [] };
  const overlay = new Map<string, Buffer | null>([...trial.files].map(([path, file]) => [path, file.bytes]));
  for (const [old, now] of moves)
    overlay.set(now, null).set(old, Buffer.from(branch.changes.textNow(now) ?? ''));
  const tests = lowered.map(({ test }) => test);
  const results = await measureWith(branch, overlay, tests);
  const hidden = lowered.flatMap((it) => {
    const result = unlessBroken(results.get(it.test.name), it.measured, trial);
    if (result.kind === 'issues') {
      const issues = issuesIn(result);
      const inPlace = issues.filter(({ path }) => !moves.has(path));
      return [...silencedIn(it, inPlace, trial, branch), ...movedAway(it, issues, moves, branch)];
    }
    const escapes = trial.escapes.map((escape) => shown(escape, trial));
    return unmeasured({ test: it.name, cause: describe(escapes, branch) }, result.failure, [], branch);
  });
  return { hidden, measured: lowered.map(({ name }) => name) };
}

function ifLowered(watched: Watched, { base, measured: results, context }: Branch): Lowered | undefined {
  const { definition } = watched.test;
  const [entry, measured] = [base.results.tests.get(watched.name), results.get(watched.test.name)];
  if (definition?.kind !== 'issues' || entry?.kind !== 'issues' || measured?.kind !== 'issues')
    return undefined;
  const { fixed, outOfScope } = compareIssues(definition, entry, measured, context);
  const dropped = [...fixed, ...outOfScope.keys()];
  return dropped.length > 0 ? { ...watched, definition, measured, dropped } : undefined;
}

async function takeOutEscapes(lowered: Lowered[], { changes, context }: Branch): Promise<Trial> {
  const finders = new Set(lowered.flatMap(({ definition }) => definition.adapter.escapes ?? []));
  const paths = finders.size > 0 ? [...changes.atBase.keys()] : [];
  const sources = (textOf: (path: string) => string | null): SourceFile[] =>
    paths.flatMap((path) => [textOf(path) ?? []].flat().map((text) => new SourceFile(path, text)));
  const search = {
    now: sources((path) => changes.textNow(path)),
    before: sources((path) => changes.textBefore(path)),
    files: lowered.flatMap(({ measured }) => [...measured.files.keys()]),
    configs: lowered.flatMap(({ measured }) => measured.configs ?? []),
  };
  const escapes = (await Promise.all([...finders].map((find) => find(search)))).flat();
  const edits = groupBy(
    escapes.flatMap((escape) => escape.edits),
    ({ path }) => path,
  );
  const files = [...edits].map(
    ([path, inFile]) => [path, new EditedFile(sourceOf(path, context), inFile)] as const,
  );
  return { escapes, files: new Map(files) };
}

/** A file that no longer parses has none of its type errors, which must not pass for an answer. */
function unlessBroken(
  result: Measured | undefined,
  own: MeasuredIssues,
  trial: Trial,
): Exclude<Measured, { kind: 'value' }> {
  if (result?.kind === 'failed') return result;
  const isBroken = ([path, { incomplete }]: [string, { incomplete?: true }]): boolean =>
    !!incomplete && trial.files.has(path) && !own.files.get(path)?.incomplete;
  const [path] = (result?.kind === 'issues' && [...result.files].find(isBroken)) || [];
  if (result?.kind === 'issues' && path === undefined) return result;
  const message = `${path ?? 'The project'} cannot be checked without its new escapes.`;
  return { kind: 'failed', failure: toFailure(new RatchetError('SOURCE_UNPARSABLE', message)) };
}

function movedAway(
  lowered: Lowered,
  issues: ReportedIssue[],
  moves: Map<string, string>,
  branch: Branch,
): Keyed[] {
  const atOldPaths = issues.filter(({ path }) => moves.has(path));
  return comeBack(lowered, atOldPaths, branch).back.map((issue) => {
    const path = moves.get(issue.path) ?? issue.path;
    const cause = `moving ${branch.nameOf(issue.path)} to ${branch.nameOf(path)}, where it is not checked`;
    return { test: lowered.name, issue: { ...issue, path }, cause, key: keyOf(issue, lowered.definition) };
  });
}

function silencedIn(lowered: Lowered, issues: ReportedIssue[], trial: Trial, branch: Branch): Keyed[] {
  const placeOf = ({ path, line, column, rule }: ReportedIssue): string => [path, line, column, rule].join();
  const seenAnyway = new Set(issuesIn(lowered.measured).map(placeOf));
  const appeared = issues.flatMap((found) => {
    const issue = { ...found, ...trial.files.get(found.path)?.placeInOriginal(found) };
    return seenAnyway.has(placeOf(issue)) ? [] : issue;
  });
  const causesOf = (issue: ReportedIssue): Escape[] =>
    escapesBehind(issue, sourceOf(issue.path, branch.context), trial.escapes);
  const direct = comeBack(lowered, appeared, branch);
  // After `const user = find(id)!`, the error of `find(id).name` comes back at `user.name`.
  const moved = new Map(
    direct.others.flatMap((issue) => {
      const hasValue = (it: Escape): boolean => it.value?.path === issue.path;
      const atValue = trial.escapes.some(hasValue) && atValueOf(causesOf(issue).find(hasValue), issue, trial);
      return atValue ? [[atValue, issue] as const] : [];
    }),
  );
  const indirect = comeBack({ ...lowered, dropped: direct.left }, [...moved.keys()], branch).back;
  return [...direct.back, ...indirect.flatMap((issue) => moved.get(issue) ?? [])].flatMap((issue) => {
    const escapes = causesOf(issue).map((escape) => shown(escape, trial));
    if (escapes.length === 0) return [];
    const key = `silenced ${keyOf(issue, lowered.definition)}`;
    return { test: lowered.name, issue, escapes, cause: describe(escapes, branch), key };
  });
}

/** An issue is a dropped row only at the same flagged text, since a real fix may have a new escape right beside it. */
function comeBack(
  { definition, measured, dropped }: Lowered,
  issues: ReportedIssue[],
  { context }: Branch,
): { back: ReportedIssue[]; others: ReportedIssue[]; left: Placed[] } {
  const byPath = groupBy(issues, ({ path }) => path);
  const files = new Map(
    [...measured.files.keys(), ...byPath.keys()].map((path) => [path, { issues: byPath.get(path) ?? [] }]),
  );
  const strict = { ...definition, forbidGrowth: false, forbidSwaps: context.format === 'v3' };
  const pairs = compareIssues(strict, issuesEntry(dropped), { ...measured, files }, context).pairs.filter(
    ({ recorded: { issue: row }, found }) =>
      !row.fingerprint || row.fingerprint.text === found.issue.fingerprint.text,
  );
  const paired = new Set(pairs.flatMap(({ recorded, found }) => [recorded.issue, found.issue]));
  return {
    back: issues.filter((issue) => paired.has(issue)),
    others: issues.filter((issue) => !paired.has(issue)),
    left: dropped.filter(({ issue }) => !paired.has(issue)),
  };
}

/** The issue as it would be at the expression that the escape puts into a variable. */
function atValueOf(
  escape: Escape | undefined,
  issue: ReportedIssue,
  { files }: Trial,
): ReportedIssue | undefined {
  const file = files.get(issue.path);
  if (!escape?.value || !file) return undefined;
  const { source } = file;
  const [start, end] = [file.after(escape.value.start), file.after(escape.value.end - 1) + 1];
  const span = { start, end, line: source.positionAt(start).line, endLine: source.positionAt(end).line };
  return { ...issue, fingerprint: new Fingerprinter(source, issue.path).ofSpan(span) };
}

function shown({ path, start, end }: Escape, { files }: Trial): SilencingEscape {
  const source = files.get(path)?.original ?? new SourceFile(path, '');
  const code = source.text.slice(start, end).replace(/\s+/g, ' ');
  // The end is where the `any`, the `!` or the cast stands.
  const text = code.length > MOST_SHOWN ? `…${code.slice(-MOST_SHOWN)}` : code;
  return { path, line: source.positionAt(end).line + 1, text };
}

function describe(escapes: SilencingEscape[], { nameOf }: Branch): string {
  const named = escapes.map(({ path, line, text }) => `"${text}" at ${nameOf(path)}:${line}`);
  return oneOf(named, 'another new escape');
}

function sourceOf(path: string, { disk }: Branch['context']): SourceFile {
  return disk.read(path) ?? new SourceFile(path, '');
}
