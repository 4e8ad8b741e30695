import { findTool, isInside, RatchetError, relativePath } from '@betterest/core';
import type { Context, Finding, Measurement, Task } from '@betterest/core';
import { ParsedFiles } from './classic/parsed-files.js';
import type { Check, Project } from './compiler.js';
import { Disk } from './disk.js';
import { openMemory } from './incremental/memory.js';
import { openCompiler } from './open-compiler.js';
import type { TypeScriptOptions } from './options.js';
import { findProjects } from './projects.js';

const NOT_IN_FILE_LIST = 6307;
/** Faults in where output goes, and deprecations. They change no check, and Betterer passed over them. */
const HARMLESS_CONFIG_FAULTS = new Set([5011, 5053, 5069, 5101, 5107, 6059, 6304, NOT_IN_FILE_LIST, 6379]);

export async function measure(
  tasks: Task<TypeScriptOptions>[],
  context: Context,
): Promise<(Measurement | Error)[]> {
  const create = (): ParsedFiles => new ParsedFiles();
  const parsedFiles = context.watching ? context.keep('typescript:parsed-files', create) : create();
  parsedFiles.forgetDeleted();
  const answers: (Measurement | Error)[] = [];
  // One at a time: a program can take gigabytes.
  for (const task of tasks) {
    answers.push(await measureTask(task, context, parsedFiles).catch((error: unknown) => error as Error));
  }
  return answers;
}

async function measureTask(
  task: Task<TypeScriptOptions>,
  context: Context,
  parsedFiles: ParsedFiles,
): Promise<Measurement> {
  const { root, options, hasInclude } = task;
  const tool = findTool('typescript', root);
  const compiler = await openCompiler(tool, context, parsedFiles);
  try {
    const included = hasInclude ? task.files : [];
    const request = { ...options, root, legacyFiles: context.legacy ? included : undefined };
    const { projects, disks } = await findProjects(request, tool, compiler, context);
    const findings = new Map<string, Finding>();
    const covered = new Set<string>();
    for (const project of projects) {
      context.progress(project.configPath);
      const identity = [tool.version, project.configPath, options.extraOptions, context.legacy];
      const check = await compiler.check(project, openMemory(identity, root, context));
      const own = new Set(check.files.filter(project.owns));
      checkConfig(project, check, own, context.legacy);
      own.forEach((path) => covered.add(path));
      for (const { path, code, ...rest } of check.diagnostics) {
        if (!path || !own.has(path) || (context.legacy && code === NOT_IN_FILE_LIST)) continue;
        // Projects can share a file, and so its errors.
        const key = JSON.stringify([path, code, rest.start, rest.end, rest.message]);
        if (!findings.has(key)) findings.set(key, { path, rule: `TS${String(code)}`, ...rest });
      }
    }
    const { files, folders } = Disk.inputs(disks);
    return {
      findings: [...findings.values()],
      covered: [...covered],
      notices: describeUnchecked(included, covered, task),
      inputs: { setup: tool.manifests, files: files.filter((path) => !isInside(tool.folder, path)), folders },
    };
  } finally {
    await compiler.close();
  }
}

/** A diagnostic outside the program's files is about its configuration, so the rest cannot be trusted. */
function checkConfig({ configPath }: Project, check: Check, own: Set<string>, legacy: boolean): void {
  const files = new Set(check.files);
  const faults = check.diagnostics
    .filter(({ path, code }) => !(path && files.has(path)) && !(legacy && HARMLESS_CONFIG_FAULTS.has(code)))
    .map(
      ({ path, code, message }) =>
        `${path && path !== configPath ? `${path}: ` : ''}TS${String(code)}: ${message}`,
    );
  if (faults.length === 0 && own.size > 0) return;
  const reasons = faults.length > 0 ? [...new Set(faults)] : ['It has no source files.'];
  throw new RatchetError(
    'TSCONFIG_INVALID',
    [`TypeScript cannot check ${configPath}:`, ...reasons].join('\n'),
    {
      hint: 'Correct the tsconfig, or the options given to typescript().',
    },
  );
}

function describeUnchecked(
  included: string[],
  covered: Set<string>,
  task: Task<TypeScriptOptions>,
): string[] {
  const [first, ...others] = included.filter((path) => /\.[cm]?tsx?$/.test(path) && !covered.has(path));
  if (!first) return [];
  const more = others.length > 0 ? ` and ${String(others.length)} more` : '';
  return [
    `Not checked, as ${task.options.tsconfigPath} leaves them out: ${relativePath(task.root, first)}${more}.`,
  ];
}
