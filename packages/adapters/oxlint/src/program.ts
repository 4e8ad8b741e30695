import {
  absolutePath,
  forwardSlashes,
  fromByteOffsets,
  inBatches,
  programFailure,
  relativePath,
  runProgram,
} from '@betterest/kit';
import type { Context, Finding, ProgramOutcome, SourceFile, Tool } from '@betterest/kit';
import { ruleId, scopeOf } from './rules.js';

interface Diagnostic {
  message: string;
  /** `plugin(rule)`. A syntax error has none, or TypeScript's. */
  code?: string;
  filename?: string;
  labels: { span: { offset: number; length: number } }[];
}

interface Report {
  diagnostics: Diagnostic[];
  number_of_files: number;
}

interface Files {
  paths: string[];
  sourceOf(path: string): SourceFile | undefined;
  /** Those that oxlint does not ignore. It is asked only when oxlint has linted fewer than it was given. */
  unignored?(paths: string[]): Promise<string[]>;
}

/** A project's oxlint. */
export class Oxlint {
  constructor(
    readonly tool: Tool,
    private readonly root: string,
    private readonly isStale?: Context['isStale'],
  ) {}

  async lint(
    cwd: string,
    flags: string[],
    files: Files,
  ): Promise<{ findings: Finding[]; covered: string[] }> {
    const findings: Finding[] = [];
    const covered: string[] = [];
    for (const batch of inBatches(files.paths)) {
      const outcome = await this.run(cwd, [...flags, '--format=json', ...operands(cwd, batch)]);
      const { diagnostics, number_of_files: count } = parseOutput<Report>(outcome);
      if (outcome.exitCode > (diagnostics.length > 0 ? 1 : 0)) throw programFailure(outcome, 'failed');
      const linted = (count !== batch.length && (await files.unignored?.(batch))) || batch;
      if (count !== linted.length) throw programFailure(outcome, 'left some of its files out');
      covered.push(...linted);
      for (const diagnostic of diagnostics) {
        const path = pathOf(diagnostic, cwd, linted);
        const source = path && files.sourceOf(path);
        if (!source) throw programFailure({ ...outcome, stdout: diagnostic.message }, 'failed');
        findings.push(toFinding(diagnostic, source));
      }
    }
    return { findings, covered };
  }

  /** Those of these files that it does not ignore. */
  async list(cwd: string, flags: string[], paths: string[]): Promise<string[]> {
    const lists = [];
    for (const batch of inBatches(paths)) {
      lists.push((await this.succeed(cwd, [...flags, '--debug=files', ...operands(cwd, batch)])).stdout);
    }
    return lists.flatMap((text) => text.split(/\r?\n/)).map((path) => absolutePath(cwd, path));
  }

  async ask<Answer>(cwd: string, flags: string[]): Promise<Answer> {
    return parseOutput(await this.succeed(cwd, flags));
  }

  private async succeed(cwd: string, words: string[]): Promise<ProgramOutcome> {
    const outcome = await this.run(cwd, words);
    if (outcome.exitCode !== 0) throw programFailure(outcome, 'failed');
    return outcome;
  }

  private async run(cwd: string, words: string[]): Promise<ProgramOutcome> {
    const argv = [process.execPath, `${this.tool.folder}/bin/oxlint`, ...words];
    return {
      ...(await runProgram(argv, { cwd, programsFrom: this.root, isStale: this.isStale })),
      argv: ['oxlint', ...words],
    };
  }
}

function operands(cwd: string, paths: string[]): string[] {
  // oxlint refuses a path with "..".
  const spell = (path: string): string =>
    /^\.\.(\/|$)/.test(relativePath(cwd, path)) ? path : relativePath(cwd, path);
  return ['--no-error-on-unmatched-pattern', '--', ...paths.map(spell)];
}

function parseOutput<T>(outcome: ProgramOutcome): T {
  try {
    return JSON.parse(outcome.stdout) as T;
  } catch {
    throw programFailure(outcome, 'failed');
  }
}

/** Only the message names a file that oxlint could not open. */
function pathOf({ filename, message }: Diagnostic, cwd: string, linted: string[]): string | undefined {
  if (filename) return absolutePath(cwd, filename);
  return linted.find((path) => forwardSlashes(message).startsWith(`Failed to open file ${path} `));
}

function toFinding({ message, code = '', labels }: Diagnostic, source: SourceFile): Finding {
  const [, plugin, value = ''] = /^(.+)\((.+)\)$/.exec(code) ?? [];
  const { offset = 0, length = 0 } = labels[0]?.span ?? {};
  const toOffset = fromByteOffsets(source);
  const finding = { path: source.path, message, start: toOffset(offset), end: toOffset(offset + length) };
  if (plugin && plugin !== 'TS') return { ...finding, rule: ruleId({ scope: scopeOf(plugin), value }) };
  if (/^Unused \w+-(disable|enable) directive/.test(message)) return { ...finding, rule: 'unused-directive' };
  return { ...finding, rule: 'parse-error', unparsable: true };
}
