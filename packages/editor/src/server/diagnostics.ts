import { Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver';
import type { EditorIssue, Report } from '../messages.js';

const SOURCE = 'betterer';
const FIRST_LINE = Range.create(0, 0, 1, 0);

/** The values of the setting `betterer.recordedIssues`, besides `off`. */
const RECORDED_SEVERITIES = new Map<unknown, DiagnosticSeverity>([
  ['hint', DiagnosticSeverity.Hint],
  ['information', DiagnosticSeverity.Information],
  ['warning', DiagnosticSeverity.Warning],
  ['error', DiagnosticSeverity.Error],
]);

/** Null hides recorded issues. */
export function recordedSeverity(setting: unknown): DiagnosticSeverity | null {
  return setting === 'off' ? null : (RECORDED_SEVERITIES.get(setting) ?? DiagnosticSeverity.Hint);
}

export function issueDiagnostics(issues: EditorIssue[], recorded: DiagnosticSeverity | null): Diagnostic[] {
  return issues.flatMap((issue) => {
    const { test, rule, message, isNew, help, reason } = issue;
    const severity = isNew ? DiagnosticSeverity.Error : recorded;
    if (severity === null) return [];
    const remark = isNew ? help : reason && `Accepted: ${reason}`;
    const text = [`${test}${isNew ? '' : ' (recorded)'}: ${message}`, ...(remark ? [remark] : [])].join('\n');
    return { range: rangeOf(issue), severity, source: SOURCE, message: text, ...(rule && { code: rule }) };
  });
}

/** Keeps an open file from looking clean while it is not measured. */
export function faultDiagnostics(report: Report | undefined, path: string): Diagnostic[] {
  const atTop = (severity: DiagnosticSeverity, message: string): Diagnostic =>
    Diagnostic.create(FIRST_LINE, message, severity, undefined, SOURCE);
  if (!report) return [atTop(DiagnosticSeverity.Information, 'Betterest has not finished measuring yet.')];
  return report.faults
    .filter((fault) => (fault.path ?? path) === path)
    .map(({ message }) => atTop(DiagnosticSeverity.Error, message));
}

/** Our columns count UTF-16 units, as the protocol's do. */
export function rangeOf({ line, column, endLine, endColumn }: EditorIssue): Range {
  return Range.create(line - 1, column - 1, endLine - 1, endColumn - 1);
}
