import { describeValue, type LeftOut } from '@betterest/kit';

/** One finding of a program. Lines and columns are 1-based; without a line, it is about the whole file. */
export interface CommandIssue {
  /** Absolute, or relative to the folder that the program ran in. */
  path: string;
  message: string;
  rule?: string | undefined;
  line?: number | undefined;
  column?: number | undefined;
  endLine?: number | undefined;
  /** Exclusive. */
  endColumn?: number | undefined;
  /** The file could not be checked in full, so none of its recorded issues counts as fixed. */
  unparsable?: boolean | undefined;
}

/** With what only SARIF can say. */
export interface ParsedIssue extends CommandIssue {
  /** The path if the tool did not percent-encode it as it should. */
  literalPath?: string;
  offsets?: { start: number; end: number } | undefined;
  countsCodePoints?: boolean;
}

/** What a report says besides its findings. Paths are as the tool spells them. */
export interface Asides {
  /** The files that it lists, with or without findings. */
  checked: string[];
  /** What it warns that it did not finish. */
  gaveUp: { paths: string[]; reason: string }[];
  leftOut: LeftOut[];
}

export function noAsides(): Asides {
  return { checked: [], gaveUp: [], leftOut: [] };
}

/** JSON and users' parsers can hold anything. */
export function checkIssues(issues: unknown): ParsedIssue[] {
  if (!Array.isArray(issues)) throw new Error(`Expected a list of issues, not ${describeValue(issues)}.`);
  const invalid = issues.findIndex((issue: Partial<ParsedIssue> | null) => !issue || !isValid(issue));
  if (invalid < 0) return issues as ParsedIssue[];
  const shown = describeValue(issues[invalid]);
  throw new Error(`An issue needs a path, a message and whole numbers for its position, unlike ${shown}.`);
}

function isValid(issue: Partial<ParsedIssue>): boolean {
  const { path, message, rule, line, column, endLine, endColumn, offsets } = issue;
  return (
    Boolean(path) &&
    [path, message, rule ?? ''].every((text) => typeof text === 'string') &&
    [line, column, endLine, endColumn, offsets?.start, offsets?.end].every((it) => Number.isInteger(it ?? 0))
  );
}
