import {
  absolutePath,
  findTool,
  inBatches,
  probeSilentRules,
  programFailure,
  relativePath,
  runProgram,
  tryFindTool,
  tryStat,
} from '@betterest/kit';
import type { Context, Finding, LeftOut, Measurement, ProgramOutcome, Task } from '@betterest/kit';
import type { BiomeOptions } from './biome.js';
import { messageOf, pathOf, toFinding, type Diagnostic } from './to-finding.js';

interface Report {
  summary: { unchanged: number; diagnosticsNotPrinted: number };
  diagnostics: Diagnostic[];
}

type Lint = (flags: string[], paths: string[]) => Promise<ProgramOutcome>;

const PACKAGE = '@biomejs/biome';
const COMMON_FLAGS = ['--colors=off', '--no-errors-on-unmatched', '--files-ignore-unknown=true'];
/** These versions repeat a file's whole text in each of its findings, so they get little code at a time. */
const REPEATS_SOURCE = /^(1\.|2\.[0-3]\.)/;
const SOURCE_BYTES = 1_000_000;
const NEED_IMPORTS = ['correctness/noUnresolvedImports', 'suspicious/noImportCycles', 'nursery/*'];

export async function measureBiome(task: Task<BiomeOptions>, context: Context): Promise<Measurement> {
  const { root, options } = task;
  if (task.package && !tryFindTool(PACKAGE, root)) {
    return { findings: [], covered: [], unchecked: 'It does not have Biome.' };
  }
  const { folder, version } = findTool(PACKAGE, root);
  const lint: Lint = async (flags, paths) => {
    const words = ['lint', ...COMMON_FLAGS, ...options.flags, ...flags];
    const names = paths.map((path) => `./${relativePath(root, path)}`);
    const outcome = await runProgram([process.execPath, `${folder}/bin/biome`, ...words, ...names], {
      cwd: root,
      isStale: context.isStale,
    });
    return { ...outcome, argv: ['biome', ...words] };
  };
  const covered: string[] = [];
  for (const batch of inBatches(task.files)) covered.push(...(await listLinted(lint, batch, root)));

  const report = (paths: string[], rules: string[]): Promise<Measurement> =>
    findAll(
      lint,
      inBatches(paths).flatMap((batch) => (REPEATS_SOURCE.test(version) ? bySize(batch) : [batch])),
      { root, rules },
      context,
    );
  const measurement = { ...(await report(covered, options.rules)), covered };
  const force = async (rule: string, paths: string[]): Promise<Finding[]> =>
    (await report(paths, [rule])).findings;
  const skipped = await probeSilentRules(task, measurement, force);
  return { ...measurement, evidence: [{ paths: covered, needImports: NEED_IMPORTS }, ...skipped] };
}

async function findAll(
  lint: Lint,
  batches: string[][],
  { root, rules }: { root: string; rules: string[] },
  context: Context,
): Promise<Measurement> {
  const findings: Finding[] = [];
  const leftOut: LeftOut[] = [];
  const flags = ['--reporter=json', '--max-diagnostics=none', ...rules.map((rule) => `--only=${rule}`)];
  for (const batch of batches) {
    const outcome = await lint(flags, batch);
    for (const diagnostic of diagnosticsOf(outcome)) {
      const path = pathOf(diagnostic, root);
      const text = messageOf(diagnostic);
      if (!path) throw programFailure({ ...outcome, stdout: text }, 'failed');
      const reason = whyLeftOut(diagnostic, batch.includes(path), rules);
      if (reason) leftOut.push({ path, text, reason });
      else findings.push(toFinding(diagnostic, path, context));
    }
  }
  return { findings, leftOut };
}

/** The files that Biome can read and does not ignore. Only its report for people names them. */
async function listLinted(lint: Lint, paths: string[], root: string): Promise<string[]> {
  const outcome = await lint(['--verbose', '--max-diagnostics=0', '--only=suspicious/noDebugger'], paths);
  const output = `${outcome.stdout}\n${outcome.stderr}`;
  const count = /^Checked (\d+) file/m.exec(output)?.[1];
  const list = /Files processed:([^]*?)Files fixed:/.exec(output)?.[1] ?? '';
  const listed = new Set(
    Array.from(list.matchAll(/^ +- (.+)$/gm), ([, name = '']) => absolutePath(root, name)),
  );
  const linted = paths.filter((path) => listed.has(path));
  if (count === undefined) throw programFailure(outcome, 'failed');
  // A name that it prints otherwise, such as that of a link, must not drop out.
  return linted.length < Math.max(listed.size, Number(count)) ? paths : linted;
}

function diagnosticsOf(outcome: ProgramOutcome): Diagnostic[] {
  let report: Report;
  try {
    report = JSON.parse(outcome.stdout) as Report;
  } catch {
    throw programFailure(outcome, 'failed');
  }
  const { summary, diagnostics } = report;
  if (summary.diagnosticsNotPrinted > 0) throw programFailure(outcome, 'left some of its findings out');
  if (outcome.exitCode !== 0 && diagnostics.length === 0) throw programFailure(outcome, 'failed');
  return diagnostics;
}

function whyLeftOut({ category = '' }: Diagnostic, isGiven: boolean, rules: string[]): string | undefined {
  if (!isGiven || /^(deserialize|configuration)/.test(category))
    return "It is about Biome's set-up, not the code.";
  if (rules.length > 0 && /^(suppressions|plugin)/.test(category))
    return "It comes from none of the test's rules.";
  return undefined;
}

function bySize(paths: string[]): string[][] {
  const batches = new Map<number, string[]>();
  let bytes = 0;
  for (const path of paths) {
    bytes += tryStat(path)?.size ?? 0;
    const index = Math.floor(bytes / SOURCE_BYTES);
    batches.set(index, [...(batches.get(index) ?? []), path]);
  }
  return [...batches.values()];
}
