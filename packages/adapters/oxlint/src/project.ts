import { writeFileSync } from 'node:fs';
import { absolutePath, inScratchFolder, type Context, type Task } from '@betterest/kit';
import { refusedByName } from './minified.js';
import { findConfig, type OxlintOptions } from './options.js';
import { Oxlint } from './program.js';
import type { Rule } from './rules.js';

/** What `oxlint --print-config` gives. */
export interface Config {
  rules?: Record<string, unknown>;
  plugins?: string[] | null;
  settings?: object;
  env?: object | null;
  globals?: object | null;
  overrides?: (Config & { files: string[]; excludeFiles?: string[] })[];
}

/** What a project's oxlint says about itself. */
export interface Project {
  catalogue: Rule[];
  config: Config;
  /** Where the config's globs start. A package may have the config of a folder above it. */
  configFolder: string;
  /** The files that it does not ignore. */
  lintable: Set<string>;
}

export async function inspectProject(
  { root, files, options: { flags } }: Task<OxlintOptions>,
  oxlint: Oxlint,
  context: Context,
): Promise<Project> {
  const { folder, version } = oxlint.tool;
  const configPath = findConfig(root, flags);
  const [catalogue, config, listed, refused] = await Promise.all([
    context.keep(`oxlint:rules:${folder}:${version}`, () => listRules(new Oxlint(oxlint.tool, root))),
    oxlint.ask<Config>(root, [...flags, '--print-config']),
    oxlint.list(root, flags, files),
    refusedByName(root, files, oxlint),
  ]);
  const configFolder = configPath ? absolutePath(configPath, '..') : root;
  return { catalogue, config, configFolder, lintable: new Set([...listed, ...refused]) };
}

/** oxlint lists its rules only where it finds a sound config, or none, and a file to lint. */
export function listRules(oxlint: Oxlint): Promise<Rule[]> {
  return inScratchFolder((folder) => {
    writeFileSync(`${folder}/empty.js`, '');
    return oxlint.ask(folder, ['--rules', '--format=json']);
  });
}
