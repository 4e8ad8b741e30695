import { basename, dirname } from 'node:path';
import type { Results } from '@betterest/results';
import { parseRecord, recordText } from '@betterest/core';
import { git, RatchetError, tryGit } from '@betterest/kit';

const MOST_BRANCHES = 50;

export interface BaseRecord {
  ref: string;
  commit: string;
  results: Results;
}

/** The record as it was where this branch left `ref`, or with `isExact` as it is at `ref`. */
export function readBaseRecord(ref: string, resultsPath: string, isExact = false): BaseRecord {
  const folder = dirname(resultsPath);
  const commit = isExact ? ref : mergeBase(ref, folder);
  const name = basename(resultsPath);
  const exists = git(folder, ['ls-tree', '--name-only', commit, '--', name]).length > 0;
  const text = exists ? recordText(git(folder, ['cat-file', 'blob', `${commit}:./${name}`])) : '';
  return { ref, commit, results: parseRecord(text, `${commit.slice(0, 8)}:${name}`) };
}

function mergeBase(ref: string, folder: string): string {
  const isShallow = git(folder, ['rev-parse', '--is-shallow-repository']).toString().trim() === 'true';
  const tip = tryGit(folder, ['rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`])?.trim();
  const commit = tip && tryGit(folder, ['merge-base', tip, 'HEAD'])?.trim();
  if (commit) return commit;
  const problem = tip ? `HEAD and "${ref}" have no commit in common` : `Git does not know "${ref}"`;
  throw new RatchetError('BASE_UNKNOWN', `${problem}${isShallow ? ' in this shallow clone' : ''}.`, {
    hint: isShallow
      ? 'Fetch the history and the base branch: `git fetch --unshallow`, or `fetch-depth: 0` for actions/checkout.'
      : 'Check the name given to --base, and fetch that branch first.',
  });
}

/** The record's texts on the latest branches that this one has yet to meet, local or fetched. */
export function otherRecords(resultsPath: string): string[] {
  const folder = dirname(resultsPath);
  const latest = ['--no-merged=HEAD', '--sort=-committerdate', `--count=${MOST_BRANCHES}`];
  const tips = tryGit(folder, [
    'for-each-ref',
    '--format=%(objectname)',
    ...latest,
    'refs/heads',
    'refs/remotes',
  ]);
  const names = (tips?.match(/\w+/g) ?? []).map((commit) => `${commit}:./${basename(resultsPath)}`);
  try {
    return [...new Set(readBlobs(folder, names).flatMap((bytes) => (bytes ? recordText(bytes) : [])))];
  } catch {
    // A partial clone may be unable to fetch them, and they only help to avoid a conflict.
    return [];
  }
}

/** The content of git's objects, in one call. Null for a name that leads to no file. */
export function readBlobs(folder: string, objects: string[]): (Buffer | null)[] {
  // Asking for the null object would have a partial clone try to fetch it.
  const isNone = (object: string): boolean => /^0+$/.test(object);
  const input = objects.flatMap((object) => (isNone(object) ? [] : `${object}\n`)).join('');
  const output = git(folder, ['cat-file', '--batch', '--follow-symlinks'], { input });
  let at = 0;
  return objects.map((object) => {
    if (isNone(object)) return null;
    const start = output.indexOf('\n', at) + 1;
    const [, type, size] = /(\w+) (\d+)\n$/.exec(output.toString('utf8', at, start)) ?? [];
    at = size === undefined ? start : start + Number(size) + 1;
    return type === 'blob' ? output.subarray(start, at - 1) : null;
  });
}
