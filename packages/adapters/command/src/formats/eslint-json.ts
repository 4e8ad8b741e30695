import { checkIssues, noAsides, type ParsedIssue } from './issue.js';

interface FileResult {
  filePath?: string;
  messages?: Message[];
  suppressedMessages?: Message[];
}

interface Message extends Omit<ParsedIssue, 'path'> {
  ruleId?: string | null;
  fatal?: boolean;
  suppressions?: { kind: string }[];
}

/** What `eslint --format json` prints. */
export function parseEslintJson(output: string, asides = noAsides()): ParsedIssue[] {
  const results = JSON.parse(output) as FileResult[];
  if (!Array.isArray(results) || !results.every((result) => Array.isArray(result?.messages))) {
    throw new Error('Expected a list of files, each with its "messages".');
  }
  const issues = results.flatMap(({ filePath: path = '', messages = [], suppressedMessages = [] }) => {
    const ignoring = messages.find(isAboutIgnoring);
    if (ignoring) asides.leftOut.push({ path, text: ignoring.message, reason: 'It is not about the code.' });
    else asides.checked.push(path);
    for (const { message } of suppressedMessages.filter((it) => !isSuppressedInBulk(it)))
      asides.leftOut.push({ path, text: message, reason: 'A comment suppresses it.' });
    const counted = [
      ...messages.filter((it) => it !== ignoring),
      ...suppressedMessages.filter(isSuppressedInBulk),
    ];
    return counted.map(({ ruleId, fatal, message, line, column, endLine, endColumn }) => ({
      path,
      rule: fatal ? 'parse-error' : (ruleId ?? undefined),
      unparsable: fatal,
      ...{ message, line, column, endLine, endColumn },
    }));
  });
  return checkIssues(issues);
}

function isAboutIgnoring({ ruleId, line, message }: Message): boolean {
  return !ruleId && !line && /^File ignored /.test(message);
}

/** ESLint's own baseline must not hide anything from ours. */
function isSuppressedInBulk({ suppressions = [] }: Message): boolean {
  return suppressions.length > 0 && suppressions.every(({ kind }) => kind === 'file');
}
