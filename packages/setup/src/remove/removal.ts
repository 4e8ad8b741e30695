import { loadConfig, readRecord, store } from '@betterest/core';
import type { ConfigApi, RecordFile, Settings } from '@betterest/core';
import { RatchetError, relativePath } from '@betterest/kit';
import type { Results } from '@betterest/results';
import { applyPlan, planOf, type FileChange, type Plan } from '../plan/plan.js';
import { editedFile, readIfPresent } from '../plan/text-files.js';

/** Edits to configs, and the record that goes with them. */
export interface Removal {
  plan: Plan;
  record: RecordFile;
  next: Results;
  /** The names of the tests that the config must then give. */
  remaining: string[];
}

/** Takes a test out of the config and the record. It measures nothing, and writes nothing. */
export async function planRemoval(name: string, settings: Settings, api: ConfigApi): Promise<Removal> {
  const config = await loadConfig(settings, api);
  const record = readRecord(settings.resultsPath);
  const names = config.tests.map((test) => test.name);
  if (!names.includes(name) && !record.results.tests.has(name))
    throw noSuchTest(name, config.tests, [...record.results.tests.keys()]);
  const changes = names.includes(name) ? await configsWithout(name, settings) : [];
  if (names.includes(name) && changes.length === 0) {
    const configs = settings.configPaths.map((path) => relativePath(settings.cwd, path)).join(', ');
    throw new RatchetError(
      'CONFIG_UNEDITABLE',
      `Cannot take "${name}" out of ${configs}: it is made by code that must run.`,
      {
        hint: 'Take it out by hand, then run this command again to drop its record.',
      },
    );
  }
  const remaining = names.filter((other) => other !== name);
  return { plan: planOf(...changes), record, next: resultsWithout(name, record.results), remaining };
}

/** Does all of it, or leaves all as it was. */
export function applyRemoval(
  { plan, record, next, remaining }: Removal,
  settings: Settings,
  api: ConfigApi,
): Promise<void> {
  return applyPlan(plan, async () => {
    const { tests } = await loadConfig(settings, api);
    if (JSON.stringify(tests.map(({ name }) => name).sort()) !== JSON.stringify(remaining.toSorted())) {
      throw new RatchetError(
        'CONFIG_UNEDITABLE',
        'The edited config gives other tests than it should, so nothing was changed.',
        {
          hint: 'Take the test out by hand, then drop its record with `betterer remove`.',
        },
      );
    }
    if ((await store(settings.resultsPath, record, next)) !== 'overtaken') return;
    throw new RatchetError(
      'RESULTS_BUSY',
      'Another run has changed the results file, so nothing was changed.',
      {
        hint: 'Run the command again.',
      },
    );
  });
}

/** None where the test is not written out in a config itself. */
export async function configsWithout(name: string, { configPaths }: Settings): Promise<FileChange[]> {
  const { removeTest } = await import('./remove-test.js');
  return configPaths.flatMap((path) => {
    const source = readIfPresent(path);
    const text = source && removeTest(source, name);
    return source && text !== null ? editedFile(source, text) : [];
  });
}

export function resultsWithout(name: string, results: Results): Results {
  return { ...results, tests: new Map([...results.tests].filter(([other]) => other !== name)) };
}

export function noSuchTest(name: string, tests: { name: string }[], recorded: string[] = []): RatchetError {
  const names = [...tests.map((test) => test.name), ...recorded];
  return new RatchetError('TEST_MISSING', `There is no test called "${name}".`, {
    hint: `The tests are: ${[...new Set(names)].map((it) => `"${it}"`).join(', ') || 'none'}.`,
  });
}
