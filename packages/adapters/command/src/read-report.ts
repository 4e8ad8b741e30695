import type { ProgramOutcome } from '@betterest/kit';
import type { Command, Format } from './command.js';
import { parseCheckstyle } from './formats/checkstyle.js';
import { parseEslintJson } from './formats/eslint-json.js';
import { checkIssues, noAsides, type Asides, type ParsedIssue } from './formats/issue.js';
import { checkQuiet } from './formats/lines.js';
import { parseSarif } from './formats/sarif.js';
import { parseTsc } from './formats/tsc.js';
import { parseUnix } from './formats/unix.js';

export interface Report extends Asides {
  issues: ParsedIssue[];
}

type Parser = (output: string, asides: Asides) => ParsedIssue[];

const PARSERS: Record<Format, Parser> = {
  sarif: parseSarif,
  checkstyle: parseCheckstyle,
  'eslint-json': parseEslintJson,
  tsc: parseTsc,
  unix: parseUnix,
};

export async function readReport(
  { format, report }: Command,
  output: string,
  { stderr, exitCode }: ProgramOutcome,
): Promise<Report> {
  if (typeof format === 'function') {
    return { ...noAsides(), issues: checkIssues(await format(output, { stderr, exitCode })) };
  }
  const read = (text: string): Report => {
    const asides = noAsides();
    return { ...asides, issues: PARSERS[format](text, asides) };
  };
  if (format !== 'tsc' && format !== 'unix') return readDocument(read, output, stderr);
  // Compilers and stylelint report on stderr. A tool that writes a report may print the same findings too.
  const [first, second] = [read(output), read(stderr)];
  const isEcho = report !== undefined && first.issues.length > 0;
  const issues = [...first.issues, ...(isEcho ? [] : second.issues)];
  if (issues.length === 0) checkQuiet(output);
  return { ...first, issues, leftOut: [...first.leftOut, ...second.leftOut] };
}

/** The document may be on stderr. Anything else that is printed there is only talk. */
function readDocument(read: (text: string) => Report, output: string, stderr: string): Report {
  const printed = output.trim() ? read(output) : undefined;
  if (printed?.issues.length) return printed;
  try {
    const other = read(stderr);
    return other.issues.length > 0 ? other : (printed ?? other);
  } catch (error) {
    if (printed) return printed;
    throw error;
  }
}
