import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { ancestors, DiskView, findTool, isFile, tryFindTool } from '@betterest/kit';
import { objectIn } from '../plan/json-files.js';
import { LINTERS } from '../project/tools.js';
import type { Draft } from './draft.js';
import { printConfig } from './print.js';

interface Prettier {
  resolveConfig(path: string, options: object): Promise<object | null>;
  format(text: string, options: object): Promise<string> | string;
}

/** Formatters that take Prettier's place where the project has their config. */
const PROGRAMS = [
  ...LINTERS.flatMap(({ package: tool, configs, format }) => (format ? { tool, configs, ...format } : [])),
  { tool: 'oxfmt', configs: /^\.oxfmtrc\.jsonc?$/, bin: 'bin/oxfmt', args: ['--stdin-filepath'] },
];

/** The text of a config with these tests, laid out by the project's formatter if it has one. */
export async function newConfigText(drafts: Draft[], path: string): Promise<string> {
  const text = printConfig(drafts, isCommonJs(path));
  // Without a formatter that works, nothing in the project can object to our layout.
  return byProgram(text, path) ?? byPrettier(text, path).catch(() => text);
}

function byProgram(input: string, path: string): string | undefined {
  for (const { tool, configs, bin, args } of PROGRAMS) {
    const cwd = ancestors(dirname(path)).find((folder) =>
      [...(new DiskView().entries(folder)?.keys() ?? [])].some((name) => configs.test(name)),
    );
    const folder = cwd && tryFindTool(tool, cwd)?.folder;
    if (!folder) continue;
    const argv = [`${folder}/${bin}`, ...args, path];
    const { status, stdout } = spawnSync(process.execPath, argv, { cwd, input, encoding: 'utf8' });
    if (status === 0 && stdout.includes('betterest')) return stdout;
  }
  return undefined;
}

async function byPrettier(text: string, path: string): Promise<string> {
  const { folder } = findTool('prettier', dirname(path));
  const prettier = createRequire(`${folder}/package.json`)(folder) as Prettier;
  const options = await prettier.resolveConfig(path, { editorconfig: true });
  return prettier.format(text, { ...options, filepath: path });
}

function isCommonJs(path: string): boolean {
  if (!path.endsWith('.js')) return path.endsWith('.cjs');
  const manifest = ancestors(dirname(path))
    .map((folder) => `${folder}/package.json`)
    .find(isFile);
  return objectIn(manifest)?.type !== 'module';
}
