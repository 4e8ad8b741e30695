import { dirname } from 'node:path';
import { isObject } from '@betterest/results';
import { describeValue, invalidTest, RatchetError, relativePath, toFailure } from '@betterest/kit';
import type { Definition, Failure } from '@betterest/kit';
import { contain } from '../faults/contain.js';
import { cacheStoreOf, hasRoomForCache } from '../settings/cache-folder.js';
import type { ConfigApi, Settings } from '../settings/settings.js';
import { ModuleLoader } from './module-loader.js';

// A short `--timeout` is meant for tests, and compiling a config on a busy machine can take longer.
const LEAST_SECONDS_TO_LOAD = 5;

export type LoadedTest = { name: string; root: string; notice?: string | undefined } & (
  { definition: Definition; failure?: undefined } | { definition?: undefined; failure: Failure }
);

export interface Config {
  /** In the order of the config. One that could not be built has its failure, so that the others still run. */
  tests: LoadedTest[];
  /** The text of the config files and of the helpers that they import, by path. */
  sources: ReadonlyMap<string, string>;
}

/** Step one of a run. */
export async function loadConfig(
  settings: Settings,
  api: ConfigApi,
  loader = new ModuleLoader(api),
): Promise<Config> {
  const tests = new Map<string, LoadedTest>();
  const origins = new Map<string, string>();
  if (hasRoomForCache(settings)) loader.cache = cacheStoreOf(settings);
  for (const path of settings.configPaths) {
    const root = settings.basePath ?? dirname(path);
    for (const [name, entry] of await readEntries(path, loader, settings)) {
      // As in Betterer, the later config wins.
      const [earlier, later] = [origins.get(name), relativePath(settings.cwd, path)];
      const notice =
        earlier && `${earlier} has a test of this name too, which is not run. Only that of ${later} is.`;
      origins.set(name, later);
      try {
        const definition = await contain([name], settings, () => build(entry, api));
        tests.set(name, { name, root, notice, definition });
      } catch (error) {
        tests.set(name, { name, root, notice, failure: toFailure(error) });
      }
    }
  }
  return { tests: [...tests.values()], sources: new Map(loader.sources) };
}

async function readEntries(
  path: string,
  loader: ModuleLoader,
  settings: Settings,
): Promise<[string, unknown][]> {
  let tests: unknown;
  try {
    const timeoutSeconds = Math.max(settings.timeoutSeconds, LEAST_SECONDS_TO_LOAD);
    tests = await contain([], { timeoutSeconds }, async () =>
      defaultOrNamed(await loader.import(path, path)),
    );
  } catch (cause) {
    throw new RatchetError('CONFIG_INVALID', `Cannot load the config ${placeIn(loader, cause) ?? path}.`, {
      cause,
      hint: cause instanceof RatchetError ? cause.hint : 'Correct the error there, then run again.',
    });
  }
  // A file that was emptied by accident must not pass as a config without tests.
  const isBlank = loader.sources.get(path)?.trim() === '';
  if (isObject(tests) && !isTest(tests) && !isBlank) return Object.entries(tests);
  throw invalidTest(
    `The config ${path} does not export an object of named tests.`,
    "Write it like: export default { 'no hacks': () => regexp(/HACK/).include('src/**') };",
  );
}

function defaultOrNamed(exports: unknown): unknown {
  if (!isObject(exports) || !Object.hasOwn(exports, 'default')) return exports;
  // A test may be called "default".
  const isTestItself =
    !exports.__esModule && (typeof exports.default === 'function' || isTest(exports.default));
  return isTestItself ? exports : exports.default;
}

/** The file and line, in the user's own code, at which an error was thrown. */
function placeIn({ sources }: ModuleLoader, error: unknown): string | undefined {
  const frames = error instanceof Error ? (error.stack?.split('\n') ?? []) : [];
  const places = frames.map((frame) => /^\s+at (?:async )?(?:.*? \()?(.+):(\d+):\d+\)?$/.exec(frame));
  return places
    .find((place) => sources.has(place?.[1] ?? ''))
    ?.slice(1)
    .join(':');
}

async function build(entry: unknown, api: ConfigApi): Promise<Definition> {
  const test: unknown = await (typeof entry === 'function' ? (entry as () => unknown)() : entry);
  if (isTest(test)) return test.definition;
  if (isObject(test) && ('test' in test || 'constraint' in test)) return api.toTest(test).definition;
  throw invalidTest(
    `Expected a test, but got ${describeValue(test)}.`,
    'Give a built-in test such as regexp(/HACK/), a { test, constraint } object, or a function that returns one.',
  );
}

// Not instanceof: a shared config may have its own copy of this package.
function isTest(value: unknown): value is { definition: Definition } {
  return isObject(value) && isObject(value.definition) && typeof value.definition.kind === 'string';
}
