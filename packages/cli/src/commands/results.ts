import { dirname } from 'node:path';
import { filterNames, readRecord } from '@betterest/core';
import {
  absolutePath,
  globBases,
  isFolder,
  listFiles,
  relativePath,
  selector,
  tryStat,
} from '@betterest/kit';
import { oneLine, painterFor, plural } from '@betterest/reporters';
import type { Issue } from '@betterest/results';
import { usageError, type Command } from '../command.js';
import { FILTER_FLAGS, PATH_FLAGS, selectionFrom, resultsPathFrom } from '../flags.js';

export const results: Command = {
  name: 'results',
  operands: '[globs]',
  summary: 'List the recorded issues and values, without running the tests',
  flags: { ...PATH_FLAGS, ...FILTER_FLAGS },
  async run(args) {
    const path = resultsPathFrom(args);
    const { tests } = readRecord(path).results;
    const { filters, includes, excludes } = selectionFrom(args);
    const selects = selector(args.cwd, includes, excludes);
    const recorded = [...tests.values()].flatMap((entry) =>
      entry.kind === 'issues'
        ? Array.from(entry.files.keys(), (file) => absolutePath(dirname(path), file))
        : [],
    );
    await checkMatches(includes, args.cwd, recorded);
    const paint = painterFor(process.stdout);
    const lines = filterNames([...tests.keys()], filters).flatMap((name) => {
      const entry = tests.get(name);
      const title = paint('bold', oneLine(name));
      if (entry?.kind !== 'issues')
        return [`${title}: ${oneLine(JSON.stringify(entry?.value))}${acceptance(entry?.reason)}`];
      const files = [...entry.files]
        .map(([file, issues]) => ({ file: absolutePath(dirname(path), file), issues }))
        .filter(({ file }) => selects(file));
      const count = files.reduce((total, { issues }) => total + issues.length, 0);
      return [
        `${title}: ${plural(count, 'issue')} in ${plural(files.length, 'file')}`,
        ...files.flatMap(({ file, issues }) => fileLines(oneLine(relativePath(args.cwd, file)), issues)),
      ];
    });
    process.stdout.write(
      `${lines.join('\n') || `Nothing is recorded in ${oneLine(path)}. Run \`betterer\` first.`}\n`,
    );
    return 0;
  },
};

/** "0 issues" is true of a clean file, but would pass a name that is no file for a clean one. */
async function checkMatches(globs: readonly string[], cwd: string, recorded: string[]): Promise<void> {
  for (const glob of globs.filter((it) => !it.startsWith('!'))) {
    const selects = selector(cwd, [glob], []);
    if (tryStat(absolutePath(cwd, glob)) || recorded.some(selects)) continue;
    const listings = await Promise.all(globBases(cwd, [glob]).filter(isFolder).map(listFiles));
    if (listings.some(({ files }) => files.some(selects))) continue;
    throw usageError(
      `Nothing matches "${glob}": no file, recorded or on disk.`,
      `Name a file, a folder or a glob. For an owner's issues, run: betterer list --owner NAME`,
    );
  }
}

/** Only V2 stores positions. */
function fileLines(file: string, issues: Issue[]): string[] {
  const describe = ({ rule, message, v2, reason }: Issue): string =>
    oneLine([rule, message].filter(Boolean).join('  ')) +
    (v2 ? ` - ${file}:${v2.line + 1}:${v2.column + 1}` : '') +
    acceptance(reason);
  return [`  ${file}: ${plural(issues.length, 'issue')}`, ...issues.map((issue) => `    ${describe(issue)}`)];
}

function acceptance(reason: string | undefined): string {
  return reason === undefined ? '' : ` (accepted: ${oneLine(reason)})`;
}
