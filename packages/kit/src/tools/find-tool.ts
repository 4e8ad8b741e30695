import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { RatchetError } from '../base/errors.js';
import { absolutePath, ancestors } from '../files/paths.js';
import { findInPlugAndPlay } from './plug-and-play.js';

export interface Tool {
  /** The package's real folder. */
  folder: string;
  version: string;
  /** For `Inputs.setup`: its package.json, and each nearer place where another copy could appear. */
  manifests: string[];
}

/** Finds the project's own copy of a package, without loading it. */
export function findTool(name: string, root: string): Tool {
  const tool = tryFindTool(name, root);
  if (tool) return tool;
  throw new RatchetError('TOOL_MISSING', `This test needs "${name}", which is not installed in ${root}.`, {
    hint: `Install it there, for example: npm install --save-dev ${name}`,
  });
}

export function tryFindTool(name: string, root: string): Tool | undefined {
  const managed = findInPlugAndPlay(name, root);
  if (managed) return describeTool(managed.folder, [managed.mapPath]);
  const candidates = ancestors(root).map((folder) =>
    absolutePath(folder, 'node_modules', name, 'package.json'),
  );
  const nearest = candidates.findIndex((candidate) => existsSync(candidate));
  const manifest = candidates[nearest];
  if (!manifest) return undefined;
  return describeTool(realpathSync(absolutePath(manifest, '..')), candidates.slice(0, nearest + 1));
}

export function unsupportedTool(title: string, { version, folder }: Tool, hint: string): RatchetError {
  return new RatchetError('TOOL_UNSUPPORTED', `The project has ${title} ${version}, in ${folder}.`, { hint });
}

function describeTool(folder: string, manifests: string[]): Tool {
  const { version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')) as { version: string };
  return { folder: absolutePath(folder), version, manifests };
}
