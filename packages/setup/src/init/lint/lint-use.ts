import { basename, dirname } from 'node:path';
import { absolutePath, isFolder, selector, type LintCommand, type LinterInfo } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import { globFor } from '../../config/draft.js';
import type { Package } from '../../project/project.js';
import type { Ratchet } from '../../project/ratchet.js';

/** How one package uses a linter. */
export interface LintUse {
  folder: string;
  /** The config file in its own folder. */
  config: string | undefined;
  /** All that its scripts lint, with the flags of the main one. No paths stand for the whole package. */
  call: LintCommand | undefined;
}

/** With more, a config no longer reads at a glance, and the test takes all files instead. */
const MOST_GLOBS = 8;

export function lintUse(
  linter: LinterInfo,
  { folder, commands, files }: Package,
  allFiles: string[],
): LintUse {
  const calls = commands
    .toSorted((left, right) => rank(left.script) - rank(right.script))
    .flatMap(({ words }) => linter.readCommand(words) ?? []);
  const [main] = calls;
  const named = [...new Set(calls.flatMap(({ paths }) => paths))].map((path) =>
    path.replace(/^\.\/(?=.)|\/$/g, ''),
  );
  // What matches nothing is a shell's variable, or the value of a flag that we do not know.
  const paths = named.filter((path) => allFiles.some(selector(folder, [path], [])));
  const isWhole = paths.includes('.') || paths.every((path) => path.startsWith('!'));
  return {
    folder,
    config: files.find((path) => dirname(path) === folder && linter.configs.test(basename(path))),
    call: main && { ...main, paths: isWhole ? [] : paths },
  };
}

function rank(script: string): number {
  return script === 'lint' ? 0 : /fix|staged|changed/.test(script) ? 2 : 1;
}

/** The globs for what the root's script and these packages lint. None stand for everything. */
export function lintedGlobs(ratchet: Ratchet, root: LintUse, packages: LintUse[]): string[] {
  if (root.call?.paths.length === 0) return [];
  const own = root.call?.paths.map((path) => globFor(ratchet, root.folder, path)) ?? [];
  const [usual = [], ...unusual] = [
    ...groupBy(packages, ({ call }) => call?.paths.join('\n') ?? '').values(),
  ].sort((left, right) => right.length - left.length);
  const [sample] = usual;
  if (!sample) return own;
  const shared = sample.call?.paths ?? [];
  if (shared.length === 0 && !root.call) return [];
  // For every package at once, so that one that is added later is covered.
  const ofUsual = shared.map((path) => globFor(ratchet, root.folder, anywhere(path, sample.folder)));
  const ofOthers = (shared.length > 0 ? unusual.flat() : packages).flatMap(({ folder, call }) =>
    (call?.paths.length ? call.paths : ['.']).map((path) => globFor(ratchet, folder, path)),
  );
  const others = [...ofUsual, ...ofOthers];
  return others.length > MOST_GLOBS ? [] : [...new Set([...own, ...others])];
}

function anywhere(path: string, sample: string): string {
  const glob = path.replace(/^(!?)(\*\*\/)?/, '$1**/');
  return isFolder(absolutePath(sample, path)) ? `${glob}/**` : glob;
}
