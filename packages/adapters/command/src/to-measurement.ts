import { existsSync } from 'node:fs';
import { absolutePath, fileFinder, forwardSlashes, isFile, relativePath } from '@betterest/kit';
import type { Context, Finding, Measurement, Position, Task } from '@betterest/kit';
import type { Asides, ParsedIssue } from './formats/issue.js';
import type { Report } from './read-report.js';

/** How ESLint, stylelint, ShellCheck, flake8, Ruff and mypy say that they could not parse a file. */
const UNPARSED = /^Parsing error|\b(Css)?SyntaxError\b|\bCouldn't parse\b|\[syntax\]$/;

type FileFinder = (spelling: string) => string | undefined;

export function toMeasurement(report: Report, task: Task, cwd: string, context: Context): Measurement {
  const findAbsolute = fileFinder(task.files);
  const findFile: FileFinder = (path) => findAbsolute(absolutePath(cwd, path.replaceAll('\\', '/')));
  const findings = report.issues.map((issue) => toFinding(issue, cwd, context));
  return {
    findings,
    covered: coveredBy(report, findFile),
    unfinished: report.gaveUp.flatMap((it) =>
      filesMeantBy(it, task, cwd, findFile).map((path) => ({ path, reason: it.reason })),
    ),
    leftOut: report.leftOut.map((it) => ({ ...it, path: absolutePath(cwd, it.path ?? '.') })),
    notices: noticesFor(task, findings, findFile),
  };
}

/** A report that lists a clean file lists all that were checked. Otherwise it may list only those with findings. */
function coveredBy({ checked, issues, leftOut }: Report, findFile: FileFinder): string[] | undefined {
  const mentioned = new Set([...issues, ...leftOut].map(({ path }) => path));
  if (checked.every((path) => mentioned.has(path))) return undefined;
  return checked.flatMap((path) => findFile(path) ?? []);
}

/** A warning that points at no file may name some in its text. If not, it may be about any. */
function filesMeantBy(
  { paths, reason }: Asides['gaveUp'][number],
  { files }: Task,
  cwd: string,
  findFile: FileFinder,
): string[] {
  const words = forwardSlashes(reason).match(/[^\s'"`:,()]*[^\s'"`:,().]/g) ?? [];
  const isFileName = (word: string): boolean => /[./]/.test(word) && isFile(absolutePath(cwd, word));
  const named = paths.length > 0 ? paths : words.filter(isFileName);
  if (named.length === 0 || !named.every((path) => isFile(absolutePath(cwd, path)))) return files;
  return named.flatMap((path) => findFile(path) ?? []);
}

function noticesFor(
  { root, hasInclude, selects }: Task,
  findings: Finding[],
  findFile: FileFinder,
): string[] {
  const unlisted = hasInclude ? [] : findings.filter(({ path }) => selects(path) && !findFile(path));
  const [first] = unlisted;
  if (!first) return [];
  const example = relativePath(root, first.path);
  return [
    `Not counted: ${String(unlisted.length)} in files that git ignores or that lie outside the config's folder, such as ${example}.`,
  ];
}

function toFinding(issue: ParsedIssue, cwd: string, context: Context): Finding {
  const { rule, message, line, column, endLine, endColumn, offsets } = issue;
  const unparsable = issue.unparsable ?? UNPARSED.test(message);
  const path = locate(issue, cwd);
  const at = (lineNumber: number, columnNumber = 1): Position => {
    const position = { line: Math.max(lineNumber - 1, 0), column: Math.max(columnNumber - 1, 0) };
    if (!issue.countsCodePoints) return position;
    const characters = [...(context.read(path)?.lineText(position.line) ?? '')];
    return { ...position, column: characters.slice(0, position.column).join('').length };
  };
  const finding = { path, message, ...(rule && { rule }), ...(unparsable && { unparsable }) };
  if (!line) return { ...finding, ...(offsets ?? { start: 0, end: 0 }) };
  return { ...finding, start: at(line, column), ...(endColumn && { end: at(endLine ?? line, endColumn) }) };
}

/** A path that names no file would be filtered out later, and the test would pass for nothing. */
function locate({ path, literalPath = path }: ParsedIssue, cwd: string): string {
  const spellings = [path, literalPath, path.replaceAll('\\', '/')];
  const found = spellings.map((spelling) => absolutePath(cwd, spelling)).find((file) => existsSync(file));
  if (found) return found;
  throw new Error(
    `It names "${path}", which does not exist in ${cwd}. Its paths must start from the test's cwd.`,
  );
}
