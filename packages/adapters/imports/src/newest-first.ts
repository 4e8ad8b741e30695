import { git, groupBy, isFile, readSource, relativePath, tryStat, type Context } from '@betterest/kit';
import type { Link } from './find-cycles.js';

const COMMITS_SEARCHED = 30;
/** More would not fit on a command line. */
const MOST_PATHS = 200;

/**
 * Groups imports by when they were written: unsaved, since the last commit, in each recent commit, and before. Within
 * a group the file that was saved last comes first. The record cannot tell this, as it holds only imports on cycles.
 */
export function newestFirst(links: Link[], top: string, context: Context): Link[][] {
  const savedAt = (path: string): number => tryStat(context.mirror?.toReal(path) ?? path)?.mtimeMs ?? 0;
  const paths = [...new Set(links.map(({ path }) => path))];
  const times = new Map(paths.map((path) => [path, savedAt(path)]));
  const sorted = links.toSorted((left, right) => (times.get(right.path) ?? 0) - (times.get(left.path) ?? 0));
  const names = [...new Set(sorted.map(({ path }) => relativePath(top, path)))].slice(0, MOST_PATHS);
  const changes = recentChanges(context.mirror?.toReal(top) ?? top, names);
  const ageOf = (link: Link): number => {
    const header = `+++ b/${relativePath(top, link.path)}`;
    const adds = (patch: string): boolean => countIn(patch, '+', link) > countIn(patch, '-', link);
    const age = changes.findIndex((patches) =>
      patches.some((patch) => patch.includes(header) && adds(patch)),
    );
    return age < 0 ? changes.length : age;
  };
  const groups = groupBy(sorted, (link) => (isUnsaved(link, context) ? -1 : ageOf(link)));
  return [...groups].sort(([left], [right]) => left - right).map(([, group]) => group);
}

/** Whether only an editor's buffer has it, so that neither git nor the file's date tells of it. */
function isUnsaved(link: Link, { mirror }: Context): boolean {
  const path = mirror?.toReal(link.path);
  return path !== undefined && countIn((isFile(path) && readSource(path)?.text) || '', '', link) === 0;
}

/** A patch for each file in each change, newest first. Empty without a repository or a commit. */
function recentChanges(top: string, names: string[]): string[][] {
  const flags = [
    '--unified=0',
    '--no-color',
    '--no-ext-diff',
    '--no-textconv',
    '--dst-prefix=b/',
    '--',
    ...names,
  ];
  const ask = (...args: string[]): string =>
    git(top, ['-c', 'core.quotePath=false', ...args, ...flags]).toString();
  try {
    const commits = ask('log', '--patch', `--max-count=${COMMITS_SEARCHED}`, '--format=%x00').split('\0');
    return [ask('diff', 'HEAD'), ...commits].map((change) => change.split(/^diff --git /m));
  } catch {
    return [];
  }
}

function countIn(patch: string, sign: string, { written }: Link): number {
  const quoted = ["'", '"'].map((quote) => quote + written.specifier + quote);
  return patch.split('\n').filter((line) => line.startsWith(sign) && quoted.some((it) => line.includes(it)))
    .length;
}
