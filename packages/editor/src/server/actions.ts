import { remember } from '@betterest/kit';
import { CodeActionKind, MessageType, Range, TextEdit } from 'vscode-languageserver';
import type { CodeAction, Position, ShowMessageParams } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { EditorIssue, Fix } from '../messages.js';
import { acceptIssue, choiceOf, type Choice } from './accept-issue.js';
import { rangeOf } from './diagnostics.js';
import type { JudgeProcess } from './judge-process.js';
import { pathOf, type Projects } from './projects.js';

export const ACCEPT = 'betterer.accept';
export const EXPLAIN = 'betterer.explain';

/** The first argument of both commands. The second of `betterer.accept` is the reason. */
export interface Subject extends Choice, Pick<EditorIssue, 'explanation'> {
  configPath: string;
}

/** The code actions for issues, and the commands behind them. */
export class Actions {
  /** Editors ask whenever the cursor moves. */
  private readonly fixes = new WeakMap<object, Map<string, Promise<Fix[] | null>>>();

  constructor(private readonly projects: Projects) {}

  async at(uri: string, range: Range): Promise<CodeAction[]> {
    const path = pathOf(uri) ?? '';
    const document = this.projects.documents.get(path);
    if (!document) return [];
    const { version } = document;
    const lists = this.projects.judgesOf(path).map(async (judge) => {
      const issues = judge.report?.versions[path] === version ? judge.report.issues : [];
      const here = issues.filter((issue) => issue.path === path && touches(rangeOf(issue), range));
      const fixes = here.length > 0 ? await this.fixesIn(judge, path) : [];
      return document.version === version ? here.flatMap((it) => actionsFor(it, judge, document, fixes)) : [];
    });
    return (await Promise.all(lists)).flat();
  }

  /** Gives what to tell the person. */
  async execute(command: string, subject: Subject | undefined, reason: unknown): Promise<ShowMessageParams> {
    const judge = this.projects.judges.find(({ configPath }) => configPath === subject?.configPath);
    if (!subject || !judge) return refusal('Run this from the code actions of an issue.');
    const { path, line, test, explanation } = subject;
    if (command === EXPLAIN) return { type: MessageType.Info, message: `${test}: ${explanation}` };
    if (typeof reason !== 'string' || reason.trim() === '')
      return refusal(`Accepting needs a reason. Run: betterer accept ${path}:${line} --reason "…"`);
    const problem = await acceptIssue(subject, reason, judge, this.projects);
    return problem ? refusal(problem) : { type: MessageType.Info, message: 'Recorded it with your reason.' };
  }

  private async fixesIn(judge: JudgeProcess, path: string): Promise<Fix[]> {
    const { report } = judge;
    if (!report) return [];
    const known = remember(this.fixes, report, () => new Map());
    const fixes = await remember<string, Promise<Fix[] | null>>(known, path, () => judge.fixesIn(path));
    if (!fixes) known.delete(path);
    return fixes ?? [];
  }
}

function actionsFor(
  issue: EditorIssue,
  judge: JudgeProcess,
  document: TextDocument,
  fixes: Fix[],
): CodeAction[] {
  const { line, column, test, rule, explanation, isNew } = issue;
  const subject: Subject = { configPath: judge.configPath, explanation, ...choiceOf(issue, judge) };
  const kind = CodeActionKind.QuickFix;
  const running = (command: string, title: string): CodeAction => ({
    title,
    kind,
    command: { title, command, arguments: [subject] },
  });
  const applying = ({ edit: { start, end, text } }: Fix): CodeAction => {
    const range = Range.create(document.positionAt(start), document.positionAt(end));
    const changes = { [document.uri]: [TextEdit.replace(range, text)] };
    return { title: `Apply the fix of "${test}"`, kind, edit: { changes } };
  };
  const isOwn = (fix: Fix): boolean =>
    fix.test === test && fix.rule === rule && fix.line === line && fix.column === column;
  return [
    ...fixes.filter(isOwn).slice(0, 1).map(applying),
    ...(isNew ? [running(ACCEPT, `Accept this issue of "${test}" with a reason`)] : []),
    running(EXPLAIN, `Explain this issue of "${test}"`),
  ];
}

function touches(left: Range, right: Range): boolean {
  const isBefore = (first: Position, second: Position): boolean =>
    (first.line - second.line || first.character - second.character) < 0;
  return !isBefore(left.end, right.start) && !isBefore(right.end, left.start);
}

function refusal(message: string): ShowMessageParams {
  return { type: MessageType.Error, message };
}
