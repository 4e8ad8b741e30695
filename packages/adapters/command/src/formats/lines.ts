import { stripVTControlCharacters } from 'node:util';
import { checkIssues, type Asides, type ParsedIssue } from './issue.js';

const ALL_CLEAR =
  /\b(no|0) (\w+ )?(issue|problem|error|warning|offense|violation)s?\b|\ball checks passed\b/i;
/** How mypy, GCC and Clang say that they stopped early. */
const GAVE_UP = /errors prevented further checking|^compilation terminated|too many errors emitted/;
const STARTS_WITH_PLACE = /^[^\s:(]+\.\w+[:(]\d/;

/**
 * What one line is: a finding, more of the message of the finding just above, or a remark on an earlier finding.
 * Undefined for any other line.
 */
export type LineReader = (
  text: string,
  above: ParsedIssue | undefined,
) => ParsedIssue | 'more' | 'note' | undefined;

/** Every line becomes a finding, is left out for a reason, or is an error. */
export function readLines(output: string, read: LineReader, asides: Asides): ParsedIssue[] {
  const issues: ParsedIssue[] = [];
  let open: ParsedIssue | undefined;
  for (const text of toLines(output)) {
    const above = issues.at(-1);
    const reading = read(text, above);
    if (reading === 'more' && open) {
      open.message += `\n${text}`;
      continue;
    }
    open = typeof reading === 'object' ? reading : undefined;
    if (open) issues.push(open);
    else if (reading === 'note')
      asides.leftOut.push({ text, path: above?.path, reason: 'It explains the finding above it.' });
    else if (GAVE_UP.test(text)) throw new Error(`The tool stopped early: ${text}`);
    else if (STARTS_WITH_PLACE.test(text) && above)
      throw new Error(`This line names a place, but is not in the format: ${text}`);
    else if (text.trim()) asides.leftOut.push({ text, reason: 'The line is not a finding.' });
  }
  return checkIssues(issues);
}

/** Other lines may stand between findings, but output with no finding at all may be in another format. */
export function checkQuiet(output: string): void {
  // npm announces a script with lines that start with ">".
  const isQuiet = (line: string): boolean => !line.trim() || line.startsWith('> ') || ALL_CLEAR.test(line);
  if (toLines(output).every(isQuiet)) return;
  throw new Error(
    'No line of it is a finding. Make the program print nothing else, or give a parsing function.',
  );
}

function toLines(output: string): string[] {
  return stripVTControlCharacters(output).split(/\r?\n/);
}
