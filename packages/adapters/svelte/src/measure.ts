import { createRequire } from 'node:module';
import { absolutePath, findTool, isFolder, isScript, tryFindTool, unsupportedTool } from '@betterest/kit';
import type { Context, LeftOut, Measurement, Task } from '@betterest/kit';
import { isInstalled, Modules, reachable, topOf } from '@betterest/project';
import type { TypeScriptOptions } from '@betterest/typescript';
import { checkTask, measureInTurn, parseConfig } from '@betterest/typescript/checking';
import type { Compiler, TypeScript } from '@betterest/typescript/checking';
import { runSvelteCheck } from './run-svelte-check.js';
import { setUpFiles, syncKit } from './sync-kit.js';
import { toCheck } from './to-check.js';

export function measure(
  tasks: Task<TypeScriptOptions>[],
  context: Context,
): Promise<(Measurement | Error)[]> {
  return measureInTurn(tasks, (task) => measureTask(task, context));
}

async function measureTask(task: Task<TypeScriptOptions>, context: Context): Promise<Measurement> {
  const given = absolutePath(task.root, task.options.tsconfigPath ?? '.');
  const folder = isFolder(given) ? given : absolutePath(given, '..');
  if (task.package && !tryFindTool('svelte-check', folder)) {
    return { findings: [], unchecked: 'It does not have svelte-check.' };
  }
  const tool = findTool('svelte-check', folder);
  if (parseInt(tool.version) < 4)
    throw unsupportedTool('svelte-check', tool, 'Install svelte-check 4 or later.');
  const tsTool = findTool('typescript', tool.folder);
  const ts = createRequire(import.meta.filename)(tsTool.folder) as TypeScript;
  await syncKit(folder);

  const leftOut: LeftOut[] = [];
  const compiler: Compiler = {
    tool: { ...tsTool, manifests: [...tool.manifests, ...tsTool.manifests] },
    componentEnding: '.svelte',
    parse: async (configPath, disk) => parseConfig(ts, configPath, disk, ['.svelte']),
    async check(project) {
      const rows = await runSvelteCheck(tool, project, context);
      // Its output names only the files with findings, but it checks all that the tsconfig's files import.
      const modules = await Modules.open(topOf(task), context);
      const files = reachable(project.fileNames, (path) =>
        modules
          .importsOf(path)
          .flatMap(({ target }) => (target && isScript(target) && !isInstalled(target) ? target : [])),
      );
      const check = toCheck(rows, [...files], ts, context);
      leftOut.push(...check.leftOut);
      return check;
    },
    async close() {},
  };
  // Betterer had no such test, so there is nothing of its to match.
  const measurement = await checkTask(task, compiler, { ...context, legacy: false });
  // Preprocessors may read any file, and what SvelteKit generates follows from the project.
  const inputs = { setup: compiler.tool.manifests, crossFile: 'all' as const, files: setUpFiles(folder) };
  return {
    ...measurement,
    leftOut: [...(measurement.leftOut ?? []), ...leftOut],
    inputs,
    configs: undefined,
  };
}
