import { isAbsolute } from 'node:path';
import {
  Fingerprinter,
  ModuleFingerprinter,
  v2Locator,
  type Fingerprint,
  type FoundIssue,
} from '@betterest/results';
import { digest, remember, SourceFile, type DiskView, type Finding, type Position } from '@betterest/kit';
import type { MeasuredFile } from './measured.js';

export interface IssueContext {
  tool: string;
  disk: DiskView;
  /** Whether issues need their V2 place too. */
  legacy: boolean;
  /** Takes the checkout's path out of a message. */
  cleanMessage(message: string): string;
  /** A path as the record has it. */
  recordPath(path: string): string;
}

/** Turns one file's findings into issues that can be paired without the file. */
export function toMeasuredFile(path: string, findings: Finding[], context: IssueContext): MeasuredFile {
  const describers = new Map<SourceFile, (finding: Finding) => FoundIssue>();
  const noText = new SourceFile(path, '');
  const issues = findings.map((finding) => {
    const source = finding.source ?? context.disk.read(path) ?? noText;
    return remember(describers, source, () => describer(source, context))(finding);
  });
  issues.sort((left, right) => left.line - right.line || left.column - right.column);
  return findings.some(({ unparsable }) => unparsable) ? { issues, incomplete: true } : { issues };
}

/** Equal for findings that make equal issues of one text. Undefined when some are about another text. */
export function hashFindings(findings: Finding[]): string | undefined {
  if (findings.some(({ source }) => source)) return undefined;
  return digest(JSON.stringify(findings.map((finding) => ({ ...finding, path: '' }))));
}

function describer(source: SourceFile, context: IssueContext): (finding: Finding) => FoundIssue {
  const fingerprinter = new Fingerprinter(source, source.path);
  const printModule = modulePrinter(source, context);
  const locate = context.legacy ? v2Locator(context.tool, source) : null;
  const offsetOf = (place: number | Position): number =>
    typeof place === 'number' ? Math.min(Math.max(place, 0), source.text.length) : source.offsetAt(place);

  return (finding) => {
    const { rule = '', identity, about } = finding;
    const message = context.cleanMessage(finding.message);
    const ends = [offsetOf(finding.start), offsetOf(finding.end ?? finding.start)];
    const [start, end] = [Math.min(...ends), Math.max(...ends)];
    const from = source.positionAt(start);
    const to = source.positionAt(end);
    const given = typeof finding.start === 'number' ? from : finding.start;
    // Without text, the tool's own position is all there is to show.
    const shown =
      source.text === '' ? { line: Math.max(given.line, 0), column: Math.max(given.column, 0) } : from;
    const isAboutFile = source.text === '' || (end === 0 && finding.end !== undefined);
    const printCode = (): Fingerprint =>
      isAboutFile
        ? fingerprinter.ofFile(identity ?? (isNamedByMessage(finding) ? message : ''))
        : fingerprinter.ofSpan({ start, end, line: from.line, endLine: to.line }, identity);
    return {
      rule,
      message,
      fingerprint: about ? printModule(about) : printCode(),
      line: shown.line + 1,
      column: shown.column + 1,
      endLine: (start === end ? shown : to).line + 1,
      endColumn: (start === end ? shown : to).column + 1,
      ...(locate && {
        v2: locate({ ...given, start, end: finding.end === undefined ? undefined : end, message, identity }),
      }),
      ...extrasOf(finding),
    };
  };
}

function modulePrinter(
  source: SourceFile,
  { disk, recordPath }: IssueContext,
): (about: NonNullable<Finding['about']>) => Fingerprint {
  let printer: ModuleFingerprinter | undefined;
  return (about) => {
    // All that is known of a binary file is the hash of its bytes.
    const content = disk.wasBinary(source.path)
      ? new SourceFile(source.path, disk.hash(source.path))
      : source;
    printer ??= new ModuleFingerprinter(content, recordPath(source.path));
    if (about === 'file') return printer.ofFile();
    const { target, names } = about;
    return printer.ofImport(isAbsolute(target) ? { file: recordPath(target) } : { package: target }, names);
  };
}

/** A message that goes with a size changes with it. */
function isNamedByMessage({ rule = '', size }: Finding): boolean {
  return rule === '' && size === undefined;
}

function extrasOf({ size, fix, hasFix }: Finding): Pick<FoundIssue, 'size' | 'fix' | 'hasFix'> {
  return { ...(Number.isFinite(size) && { size }), ...(fix && { fix }), ...(hasFix && { hasFix }) };
}
