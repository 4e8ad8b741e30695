import { findTool, probeSilentRules, tryFindTool } from '@betterest/kit';
import type { Context, Finding, Measurement, Task } from '@betterest/kit';
import { lintAsConfigured } from './lint-as-configured.js';
import { lintRules } from './lint-rules.js';
import type { OxlintOptions } from './options.js';
import { Oxlint } from './program.js';
import { shareOf } from './shared-run.js';

const NEED_IMPORTS = [
  'import/*',
  'typescript/no-unsafe-*',
  'typescript/no-floating-promises',
  'typescript/no-misused-*',
];

export async function measureOxlint(task: Task<OxlintOptions>, context: Context): Promise<Measurement> {
  const { root } = task;
  if (task.package && task.files.length === 0) return { findings: [] };
  if (task.package && !tryFindTool('oxlint', root)) {
    return { findings: [], covered: [], unchecked: 'It does not have oxlint.' };
  }
  const lint = (what: Task<OxlintOptions>): Promise<Measurement> => {
    const oxlint = new Oxlint(findTool('oxlint', what.root), what.root, context.isStale);
    return (what.options.rules.length > 0 ? lintRules : lintAsConfigured)(what, oxlint, context);
  };
  const measurement = (await shareOf(task, lint, context)) ?? (await lint(task));
  const force = async (rule: string, files: string[]): Promise<Finding[]> =>
    (await lint({ ...task, files, options: { ...task.options, rules: [[rule, []]] } })).findings;
  const evidence = measurement.evidence ?? (await probeSilentRules(task, measurement, force));
  return { ...measurement, evidence: [...evidence, { paths: task.files, needImports: NEED_IMPORTS }] };
}
