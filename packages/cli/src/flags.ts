import { resolveResultsPath, resolveSettings, type Settings, type Target } from '@betterest/core';
import { absolutePath, inRealFolder, LIMITS, tryStat } from '@betterest/kit';
import { formats } from '@betterest/reporters';
import { usageError, type Args, type Flag } from './command.js';

/** Every command takes these. Those without help are Betterer's, and mean nothing here. */
export const COMMON_FLAGS: Record<string, Flag> = {
  help: { short: 'h', help: 'Show the help of a command' },
  version: { short: 'V', help: 'Show the version' },
  command: { help: 'Take the first word for a command, even if a folder has that name' },
  debug: { short: 'd' },
  'debug-log': { short: 'l', value: 'FILE' },
  tsconfig: { short: 't', value: 'FILE' },
  repoPath: { value: 'FOLDER' },
  logo: {},
};

export const PATH_FLAGS = {
  config: {
    short: 'c',
    value: 'FILE',
    help: 'A config; may be repeated (default: the nearest .betterer.ts)',
  },
  results: { short: 'r', value: 'FILE', help: 'The results file (default: .betterer.results)' },
  basePath: { value: 'FOLDER' },
};

export const FILTER_FLAGS = {
  filter: { short: 'f', value: 'REGEX', help: 'Only the tests that match; with a leading !, all but those' },
  exclude: { value: 'REGEX', help: 'Leave out the files that match' },
};

export const MEASURE_FLAGS = {
  ...PATH_FLAGS,
  ...FILTER_FLAGS,
  cache: { help: 'Reuse findings from earlier runs (default, except in ci)' },
  'no-cache': { help: 'Measure everything again' },
  cachePath: { value: 'PATH', help: 'Keep the cache in this folder, or the findings in this file' },
  workers: { value: 'N', isValueOptional: true, help: 'Measure in N processes (default: as many as pay)' },
  timeout: {
    value: 'SECONDS',
    help: `Give up on a test after this long (default: ${LIMITS.defaultTimeoutSeconds})`,
  },
};

export const REPORT_FLAGS: Record<string, Flag> = {
  reporter: {
    short: 'R',
    value: 'NAME[=FILE]',
    help: `${[...formats.keys()].join(', ')}, or a module`,
  },
  silent: { short: 's', help: 'Turn the default reporter off' },
  'show-all': { help: 'List every new issue, and give each test its own line' },
};

export const ISSUE_FLAGS = {
  rule: { value: 'ID', help: 'Only the issues of this rule; may be repeated' },
  owner: { value: 'NAME', help: 'Only the files of this owner in CODEOWNERS, or "unowned"; may be repeated' },
  new: { help: 'Only the issues that the record does not have' },
};

/** What `start`, `ci`, `precommit` and `watch` all take. */
export const RUN_FLAGS: Record<string, Flag> = {
  ...MEASURE_FLAGS,
  ...REPORT_FLAGS,
  strict: { help: 'Cancel --update, and do not suggest accepting issues' },
  strictDeadlines: { help: 'Fail when a deadline has passed' },
  update: { short: 'u' },
  ignore: { short: 'i', value: 'GLOB' },
};

export function settingsFrom(args: Args, { cacheByDefault = true } = {}): Settings {
  return resolveSettings({
    ...pathsFrom(args),
    basePath: args.value('basePath'),
    cache: !args.has('no-cache') && (args.value('cachePath') ?? (args.has('cache') || cacheByDefault)),
    workers: workersFrom(args),
    timeoutSeconds: args.number('timeout', { fraction: true }),
  });
}

/** For commands that work without a config. */
export function resultsPathFrom(args: Args): string {
  return resolveResultsPath(pathsFrom(args));
}

function pathsFrom(args: Args): { cwd: string; configPaths: string[]; resultsPath: string | undefined } {
  return { cwd: args.cwd, configPaths: args.values('config'), resultsPath: args.value('results') };
}

/** Which tests and files the command line is about. */
export function selectionFrom(
  args: Args,
  includes = args.operands,
): { filters: string[]; includes: string[]; excludes: RegExp[]; strictDeadlines: boolean } {
  const excludes = args.values('exclude').map((source) => {
    try {
      return new RegExp(source, 'i');
    } catch {
      throw usageError(
        `--exclude takes a regular expression, which "${source}" is not.`,
        String.raw`For example: --exclude '\.test\.ts$'`,
      );
    }
  });
  return { filters: args.values('filter'), includes, excludes, strictDeadlines: args.has('strictDeadlines') };
}

function workersFrom(args: Args): number | undefined {
  const value = args.value('workers');
  if (value === 'false' || value === '0') return 0;
  return value === 'true' ? undefined : args.number('workers');
}

/** Reads `PATH`, `PATH:LINE` or `PATH:LINE:COLUMN`. A file may have a colon in its own name. */
export function parseTarget(text: string, cwd: string): Target {
  const [, name = text, line] = tryStat(absolutePath(cwd, text))
    ? []
    : (/^(.+?):(\d+)(?::\d+)?$/s.exec(text) ?? []);
  return {
    path: inRealFolder(absolutePath(cwd, name)).normalize('NFC'),
    line: line === undefined ? undefined : Number(line),
  };
}
