import { absolutePath } from '@betterest/core';
import type { Diagnostic, Project } from '../compiler.js';
import { remember } from '../disk.js';
import type { BuildInfo, BuiltFile, StoredDiagnostic } from './build-info.js';
import type { Places } from './places.js';

const PRINTED = /^(?:([^\n]+?)\((\d+),(\d+)\): )?error TS(\d+): ([^\r\n]*(?:\r?\n {2}[^\r\n]*)*)/gm;

/**
 * Joins the messages that `tsc` printed with the spans in its build info. That holds only the errors of a
 * finished check: null when there is another, such as a syntax error or a fault in the config.
 */
export function readDiagnostics(
  output: string,
  info: BuildInfo,
  files: BuiltFile[],
  project: Project,
  places: Places,
): Diagnostic[] | null {
  const spans = new Map<string, (StoredDiagnostic & { start: number; stop: number })[]>();
  for (const entry of [...(info.semanticDiagnosticsPerFile ?? []), ...(info.emitDiagnosticsPerFile ?? [])]) {
    if (typeof entry === 'number') return null;
    const file = files[entry[0] - 1];
    if (!file) return null;
    for (const stored of entry[1].toSorted((a, b) => (a.end ?? 0) - (b.end ?? 0))) {
      const [from, to] = [places.at(file, stored.pos), places.at(file, stored.end)];
      if (!from || !to) return null;
      const key = [file.path, from[1], from[2], stored.code].join();
      remember(spans, key, () => []).push({ ...stored, start: from[0], stop: to[0] });
    }
  }

  const folder = absolutePath(project.configPath, '..');
  const diagnostics: Diagnostic[] = [];
  // Past the resolution trace, which is long.
  const first = output.indexOf('error TS');
  const printed = first < 0 ? '' : output.slice(output.lastIndexOf('\n', first) + 1);
  for (const [, name = '', line, column, code, text = ''] of printed.matchAll(PRINTED)) {
    const path = absolutePath(folder, name);
    const span = spans.get([path, line, column, code].join())?.shift();
    if (!span) return null;
    const message = text.replaceAll('\r\n', '\n');
    if (!span.skippedOnNoEmit)
      diagnostics.push({ path, code: span.code, message, start: span.start, end: span.stop });
  }
  const isUnprinted = ({ skippedOnNoEmit }: StoredDiagnostic): boolean => !skippedOnNoEmit;
  return [...spans.values()].flat().some(isUnprinted) ? null : diagnostics;
}
