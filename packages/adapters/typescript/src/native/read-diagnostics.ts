import { absolutePath, fromByteOffsets, remember, SourceFile, type Context } from '@betterest/kit';
import type { Diagnostic, Project } from '../compiler.js';

/** The part of a `.tsbuildinfo` file that we read. Files are numbered from 1. */
export interface BuildInfo {
  fileNames?: string[];
  /** A bare number is a file that is still to be checked. */
  semanticDiagnosticsPerFile?: (number | [file: number, StoredDiagnostic[]])[];
  emitDiagnosticsPerFile?: [file: number, StoredDiagnostic[]][];
}

/** Offsets count UTF-8 bytes, after any byte-order mark. */
interface StoredDiagnostic {
  code: number;
  pos?: number;
  end?: number;
  skippedOnNoEmit?: boolean;
}

type Span = StoredDiagnostic & { start: number; stop: number };

const PRINTED = /^(?:([^\n]+?)\((\d+),(\d+)\): )?error TS(\d+): ([^\r\n]*(?:\r?\n {2}[^\r\n]*)*)/gm;

/**
 * Joins the messages that `tsc` printed with the spans in its build info. That holds only the errors of a
 * finished check: null when there is another, such as a syntax error or a fault in the config.
 */
export function readDiagnostics(
  output: string,
  info: BuildInfo,
  paths: string[],
  project: Project,
  context: Pick<Context, 'read'>,
): Diagnostic[] | null {
  const spans = readSpans(info, paths, context);
  if (!spans) return null;
  const diagnostics: Diagnostic[] = [];
  for (const [, name = '', line, column, code, text = ''] of output.matchAll(PRINTED)) {
    const path = absolutePath(project.configPath, '..', name);
    const span = spans.get([path, line, column, code].join())?.shift();
    if (!span) return null;
    const message = text.replaceAll('\r\n', '\n');
    if (!span.skippedOnNoEmit)
      diagnostics.push({ path, code: span.code, message, start: span.start, end: span.stop });
  }
  const isUnprinted = ({ skippedOnNoEmit }: StoredDiagnostic): boolean => !skippedOnNoEmit;
  return [...spans.values()].flat().some(isUnprinted) ? null : diagnostics;
}

/** By file, line, column and code. */
function readSpans(
  info: BuildInfo,
  paths: string[],
  context: Pick<Context, 'read'>,
): Map<string, Span[]> | null {
  const spans = new Map<string, Span[]>();
  for (const entry of [...(info.semanticDiagnosticsPerFile ?? []), ...(info.emitDiagnosticsPerFile ?? [])]) {
    if (typeof entry === 'number') return null;
    const path = paths[entry[0] - 1];
    const source = path ? context.read(path) : null;
    // tsc reads a legacy code page as broken UTF-8, so its offsets would not fit our text.
    if (!source || source.encoding === 'latin1' || source.encoding === 'broken-utf8') return null;
    const offsetOf = fromByteOffsets(new SourceFile(source.path, source.text));
    for (const stored of entry[1].toSorted((a, b) => (a.end ?? 0) - (b.end ?? 0))) {
      const start = offsetOf(stored.pos ?? 0);
      const { line, column } = source.positionAt(start);
      const key = [path, line + 1, column + 1, stored.code].join();
      remember(spans, key, () => []).push({ ...stored, start, stop: offsetOf(stored.end ?? 0) });
    }
  }
  return spans;
}
