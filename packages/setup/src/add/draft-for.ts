import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { absolutePath, ancestors, isFile, isInside, RatchetError } from '@betterest/kit';
import { optionsThatBite, strictnessFlagsOff, type StrictnessFlag } from '@betterest/typescript';
import { globFor, withoutConfig, type Draft, type Options } from '../config/draft.js';
import { checkOf, findTypeChecks, type TypeCheck } from '../init/types/type-checks.js';
import { onTsconfig } from '../init/types/type-draft.js';
import { TSCONFIG } from '../init/types/type-scripts.js';
import { detectProject } from '../project/project.js';
import type { Ratchet } from '../project/ratchet.js';

type SwitchKind = 'files' | 'cycles' | 'boundaries' | 'deprecated' | 'inferred-any';

export interface AddRequest {
  cwd: string;
  name: string;
  kind: 'selector' | 'pattern' | 'regexp' | 'comment' | 'eslint-rule' | 'ts-flag' | SwitchKind;
  /** Empty for a kind whose flag takes none. */
  value: string;
  /** For `boundaries`: globs, and in `to` also names of packages. */
  from?: string[];
  to?: string[];
  message?: string | undefined;
  /** These and the tsconfig are relative to `cwd`. */
  globs: string[];
  tsconfig?: string | undefined;
}

type Call = Pick<Draft, 'builder' | 'args' | 'perPackage' | 'forbidSilencing' | 'help'>;

export async function draftFor(request: AddRequest, ratchet: Ratchet): Promise<Draft> {
  const { root, configPath } = ratchet;
  const { cwd, name, globs } = request;
  // Without an include, a test would see only the config's own folder.
  const everything = isInside(root, dirname(configPath)) ? [globFor(ratchet, root, '**')] : [];
  const include = globs.length > 0 ? globs.map((glob) => globFor(ratchet, cwd, glob)) : everything;
  return withoutConfig({ name, ...(await callFor(request, ratchet)), include, exclude: [] }, ratchet);
}

async function callFor(request: AddRequest, ratchet: Ratchet): Promise<Call> {
  const { kind, value, message } = request;
  const own = message === undefined ? [] : [message];
  switch (kind) {
    case 'selector':
      return { builder: 'tsquery', args: [value, ...own] };
    case 'pattern':
      return { builder: 'pattern', args: [value, ...own] };
    case 'regexp':
      return { builder: 'regexp', args: [toRegExp(request), ...own] };
    case 'comment':
      return { builder: 'comments', args: [toRegExp(request), ...own] };
    case 'files':
      return { builder: 'files', args: own };
    case 'boundaries':
      return { builder: 'boundaries', args: [[boundaryFor(request, ratchet)]] };
    // The rest word their own messages.
    case 'cycles':
      return { builder: 'cycles', args: [], help: message };
    case 'deprecated':
    case 'inferred-any': {
      const builder = kind === 'deprecated' ? kind : 'inferredAny';
      return { builder, ...onTsconfig(await checkFor(request, ratchet), ratchet), help: message };
    }
    case 'eslint-rule':
      return { builder: 'eslint', args: [{ [value]: 'error' }], help: message };
    case 'ts-flag':
      return { ...(await typeCall(request, ratchet)), forbidSilencing: true, help: message };
  }
}

function boundaryFor({ cwd, from = [], to = [], message }: AddRequest, ratchet: Ratchet): Options {
  const fromConfig = (glob: string): string => globFor(ratchet, cwd, glob);
  const isPath = (glob: string): boolean =>
    existsSync(absolutePath(cwd, glob.replace(/^!/, '').split('/', 1)[0] ?? ''));
  return {
    from: from.map(fromConfig),
    to: to.map((glob) => (isPath(glob) ? fromConfig(glob) : glob)),
    ...(message !== undefined && { message }),
  };
}

async function typeCall(request: AddRequest, ratchet: Ratchet): Promise<Call> {
  const check = await checkFor(request, ratchet);
  const { checker, tsconfig, packages } = check;
  const [, flag = request.value, setting = 'true'] = /^(\w+)=(true|false)$/.exec(request.value) ?? [];
  const off: StrictnessFlag[] = [];
  for (const folder of packages ?? [dirname(ratchet.configPath)])
    off.push(...(await strictnessFlagsOff(tsconfig, folder)));
  const needed = optionsThatBite(off.filter((it) => it.flag === flag));
  const options = { ...needed, [flag]: setting === 'true' };
  return { builder: checker, ...onTsconfig(check, ratchet, options) };
}

/** `/source/flags`, or just the source. */
function toRegExp({ kind, value }: AddRequest): RegExp {
  const [, source = value, flags = ''] = /^\/(.+)\/([gimsuv]*)$/s.exec(value) ?? [];
  try {
    return new RegExp(source, flags);
  } catch (cause) {
    throw new RatchetError('USAGE', `--${kind} takes a regular expression, which "${value}" is not.`, {
      cause,
      hint: String.raw`Put a backslash before a character that is meant literally, like 'eval\('.`,
    });
  }
}

/** The nearest tsconfig, or in a workspace that has none at its root, each package's. */
async function checkFor({ cwd, tsconfig }: AddRequest, ratchet: Ratchet): Promise<TypeCheck> {
  const { root } = ratchet;
  const project = await detectProject(ratchet);
  const folders = ancestors(cwd).filter((folder) => folder === root || isInside(root, folder));
  const path =
    tsconfig === undefined
      ? folders.map((folder) => `${folder}/${TSCONFIG}`).find(isFile)
      : absolutePath(cwd, tsconfig);
  if (path) return checkOf(project, path);
  const [only, ...others] = await findTypeChecks(project);
  if (only?.packages && others.length === 0) return only;
  throw new RatchetError('TSCONFIG_MISSING', `There is no tsconfig.json in ${cwd}.`, {
    hint: 'Name one with --tsconfig FILE.',
  });
}
