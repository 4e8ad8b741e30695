import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { absolutePath, ancestors, isFolder } from '@betterest/core';
import type { Inputs } from '@betterest/core';
import { loadedModules } from './loaded-modules.js';
import type { Access, Observer } from './observe.js';
import type { Reach } from './reach.js';

const PROGRAM_ENDINGS = [
  '.ts',
  '.tsx',
  '.mts',
  '.cts',
  '.js',
  '.jsx',
  '.mjs',
  '.cjs',
  '.json',
  '.vue',
  '.svelte',
  '.astro',
];
const SOURCE_FILE = /\.([cm]?[jt]sx?|vue|svelte|astro)$/;
const CONFIG_FILE = /\/\.[^/]+$|\.config\.\w+$/;
const INSTALLED_PACKAGE = /^.*\/node_modules\/(@[^/]+\/)?[^/]+(?=\/)/;

const requireCache = createRequire(import.meta.filename).cache;

/**
 * All that ESLint has looked at on this thread. It only grows, because a module that has read something
 * once may use it for any later file or test.
 */
class Dependencies {
  private readonly seen = { configuring: new Map<string, Access>(), linting: new Map<string, Access>() };
  private readonly env = new Set<string>();
  private modules: string[] = [];
  private mayHaveImported = false;

  /** `subject` is the file at hand, on which its own findings depend anyway. */
  observer(phase: 'configuring' | 'linting', subject?: string): Observer {
    const seen = this.seen[phase];
    return {
      env: (name) => this.env.add(name),
      path: (path, access) => {
        if (access === 'probe' && (path === subject || seen.has(path))) return;
        if (phase === 'configuring' && /\/(eslint\.config|\.eslintrc)\.\w+$/.test(path) && !seen.has(path)) {
          this.mayHaveImported ||= existsSync(path);
        }
        if (!path.includes('/node_modules/.cache/')) seen.set(path, access);
      },
    };
  }

  inputs(reach: Reach): Required<Omit<Inputs, 'crossFile'>> & Inputs {
    if (this.mayHaveImported) this.modules = loadedModules();
    this.mayHaveImported = false;
    const setup = new Set(this.modules.flatMap(codeInputs));
    const files = new Set<string>();
    const folders = new Set<string>();
    for (const [path, access] of this.seen.configuring) {
      if (access === 'list') folders.add(path);
      else if (access === 'read') for (const input of codeInputs(path)) setup.add(input);
      else if (!isFolder(path)) setup.add(manifestOf(path) ?? path);
    }
    for (const [path, access] of this.seen.linting) {
      const isCode = resolve(path) in requireCache;
      if (reach === 'file' && !isCode && !mayConfigureParser(path, access)) continue;
      // typescript-eslint's programs can be dropped; what another plugin remembers takes a fresh thread.
      const inputs = reach === 'types' && !isCode && SOURCE_FILE.test(path) ? files : setup;
      if (access === 'list') folders.add(path);
      else if (access === 'read') inputs.add(isCode ? (manifestOf(path) ?? path) : path);
      else if (!isFolder(path)) inputs.add(manifestOf(path) ?? path);
    }
    const inputs = { setup: [...setup], files: [...files], folders: [...folders], env: [...this.env] };
    return reach === 'file' ? inputs : { ...inputs, crossFile: reach === 'types' ? PROGRAM_ENDINGS : 'all' };
  }
}

export const dependencies = new Dependencies();

/** An installed package is known by its manifest. Local code also depends on how its package resolves. */
function codeInputs(path: string): string[] {
  const installed = manifestOf(path);
  if (installed) return [installed];
  const manifests = ancestors(absolutePath(path, '..')).map((folder) => absolutePath(folder, 'package.json'));
  return [path, ...manifests.slice(0, manifests.findIndex((manifest) => existsSync(manifest)) + 1)];
}

function manifestOf(path: string): string | undefined {
  const [folder] = INSTALLED_PACKAGE.exec(path) ?? [];
  return folder && `${folder}/package.json`;
}

/** A tsconfig or a Babel config changes what even the plainest rule sees. Other sources do not. */
function mayConfigureParser(path: string, access: Access): boolean {
  if (access === 'list' || (access === 'probe' && path.includes('/node_modules/'))) return false;
  return !SOURCE_FILE.test(path) || CONFIG_FILE.test(path);
}
