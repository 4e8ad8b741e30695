import { escapeRegExp, isFile, readSource } from '@betterest/kit';
import { codecs, pairIssues, type Issue, type Placed } from '@betterest/results';
import { isShownAs } from '@betterest/workflows';
import type { EditorIssue, Report } from '../messages.js';
import type { JudgeProcess } from './judge-process.js';
import type { Projects } from './projects.js';

type Seen = Pick<EditorIssue, 'line' | 'column' | 'rule' | 'message' | 'fingerprint'>;

/** The issue that a person chose. A save may format the file, so its place alone does not say which. */
export interface Choice extends Pick<EditorIssue, 'path' | 'line' | 'column' | 'test' | 'rule'> {
  /** The issues of its rule that the file had then, itself included. */
  among: Seen[];
}

export function choiceOf(issue: EditorIssue, { report }: JudgeProcess): Choice {
  const { path, line, column, test, rule } = issue;
  const among = alike(issue, report).map(({ line, column, message, fingerprint }) => {
    return { line, column, rule, message, fingerprint };
  });
  return { path, line, column, test, rule, among };
}

/** Records the chosen issue, wherever it now is. Gives what kept it from that. */
export async function acceptIssue(
  choice: Choice,
  reason: string,
  judge: JudgeProcess,
  { documents }: Projects,
): Promise<string | undefined> {
  const { path, test, rule } = choice;
  for (;;) {
    const document = documents.get(path);
    if (!document) return 'The file has been closed. Open it, and choose the issue again.';
    if (!isFile(path) || !isShownAs(readSource(path)?.text, document.getText()))
      return 'Save the file first: the record must match what is saved.';
    const { report } = judge;
    const isCurrent = report?.versions[path] === document.version;
    if (isCurrent && !report.pending.includes(test)) break;
    const fault = report?.faults.find((it) => it.path === undefined);
    if (fault) return fault.message;
    await judge.nextReport();
  }
  const issue = findAgain(choice, alike(choice, judge.report));
  if (!issue) return 'That issue has changed or gone since you chose it, so nothing was recorded.';
  const only = `^${escapeRegExp(test)}$`;
  const flags = ['--silent', `--filter=${only}`, `--reason=${reason}`, ...(rule ? [`--rule=${rule}`] : [])];
  return judge.runCommand('accept', `${path}:${issue.line}`, `--column=${issue.column}`, ...flags);
}

function alike({ path, test, rule }: Omit<Choice, 'among'>, report: Report | undefined): EditorIssue[] {
  return (report?.issues ?? []).filter((it) => it.path === path && it.test === test && it.rule === rule);
}

function findAgain({ path, line, column, among }: Choice, now: EditorIssue[]): EditorIssue | undefined {
  const chosen = among.find((it) => it.line === line && it.column === column);
  const place = <Of extends Issue>(issue: Of): Placed<Of> => ({ path, issue });
  const options = { isGone: () => false, forbidSwaps: true };
  const { pairs } = pairIssues(among.map(place), now.map(place), codecs.v3.strategy(), options);
  return pairs.find(({ recorded }) => recorded.issue === chosen)?.found.issue;
}
