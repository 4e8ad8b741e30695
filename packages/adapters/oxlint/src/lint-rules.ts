import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { absolutePath, inScratchFolder } from '@betterest/kit';
import type { Context, Measurement, SourceFile, Task } from '@betterest/kit';
import { configFor } from './config.js';
import { acceptedName } from './minified.js';
import { flagValue, type OxlintOptions } from './options.js';
import type { Oxlint } from './program.js';
import { inspectProject } from './project.js';
import { findRule, ruleId, type Rule } from './rules.js';

/** Runs the test's rules alone, away from the project, where oxlint finds no suppressions file to hide issues with. */
export async function lintRules(
  task: Task<OxlintOptions>,
  oxlint: Oxlint,
  context: Context,
): Promise<Measurement> {
  const project = await inspectProject(task, oxlint, context);
  const rules = task.options.rules.map(([name, options]): [Rule, unknown[]] => [
    findRule(name, project.catalogue),
    options,
  ]);
  const sources = task.files.flatMap((path) => (project.lintable.has(path) && context.read(path)) || []);
  return inScratchFolder(async (cwd) => {
    const configPath = absolutePath(cwd, 'config.json');
    writeFileSync(configPath, JSON.stringify(configFor(rules, project)));
    const flags = ['--config', configPath, '--no-ignore'];
    // The test's other flags choose configs, files or rules, which is settled by now.
    const tsconfig = flagValue(task.options.flags, '--tsconfig');
    if (tsconfig) flags.push('--tsconfig', absolutePath(task.root, tsconfig));
    if (rules.some(([rule]) => rule.type_aware)) flags.push('--type-aware');
    const linted = new Map(
      sources.map((source, index) => [asLintable(source, absolutePath(cwd, String(index))), source]),
    );
    const { findings } = await oxlint.lint(cwd, flags, {
      paths: [...linted.keys()],
      sourceOf: (path) => linted.get(path),
    });
    const covered = sources.map(({ path }) => path);
    const names = [...rules.map(([rule]) => ruleId(rule)), 'parse-error'];
    return { findings, covered, evidence: [{ paths: covered, rules: names }] };
  });
}

/** oxlint reads only UTF-8, and refuses some names, so any other file is linted as a copy. */
function asLintable({ path, text, encoding, bom }: SourceFile, folder: string): string {
  const name = acceptedName(path);
  if (encoding === 'utf8' && name === basename(path)) return path;
  const copy = absolutePath(folder, name);
  mkdirSync(dirname(copy));
  writeFileSync(copy, bom ? `\uFEFF${text}` : text);
  return copy;
}
