import { loadConfig, readRecord, type ConfigApi } from '@betterest/core';
import { RatchetError } from '@betterest/kit';
import type { Draft } from '../config/draft.js';
import { measureDrafts, settingsFor, withSizesHeld, type MeasureOptions } from '../config/measure-drafts.js';
import { newConfigText } from '../config/new-config.js';
import { toError, type Setup } from '../config/record.js';
import { planOf, type FileChange } from '../plan/plan.js';
import { editedFile, newFile, readIfPresent } from '../plan/text-files.js';
import type { Ratchet } from '../project/ratchet.js';
import { draftFor, type AddRequest } from './draft-for.js';

/** Checks and measures the test, and works out the config's new text. It writes nothing. */
export async function planAdd(
  request: AddRequest,
  ratchet: Ratchet,
  api: ConfigApi,
  options: MeasureOptions,
): Promise<Setup> {
  const { name, globs } = request;
  const existing = ratchet.hasConfig ? (await loadConfig(settingsFor(ratchet, options), api)).tests : [];
  if (existing.some((test) => test.name === name)) {
    throw new RatchetError('TEST_EXISTS', `${ratchet.configPath} already has a test called "${name}".`, {
      hint: 'Choose another name, or edit that test.',
    });
  }
  if (readRecord(ratchet.resultsPath).results.tests.has(name)) {
    throw new RatchetError('TEST_EXISTS', `${ratchet.resultsPath} already has a record called "${name}".`, {
      hint: 'Choose another name. If that test was removed, `betterer remove NAME` drops its record.',
    });
  }
  const draft = await draftFor(request, ratchet);
  // Before measuring, which can take minutes, since the config may be one that cannot be edited.
  const plain = await configWith(draft, ratchet);
  const measured = (await measureDrafts([draft], ratchet, options)).get(name);
  if (measured?.kind === 'failed') throw toError(measured.failure);
  if (measured?.kind !== 'issues' || measured.files.size === 0) {
    throw new RatchetError(
      'NO_FILES',
      `The test would cover no file${globs.length > 0 ? ` of ${globs.join(' ')}` : ''}.`,
      {
        hint: "Globs are relative to the working directory, like 'src/**/*.ts'.",
      },
    );
  }
  const held = withSizesHeld(draft, measured);
  const change = held === draft ? plain : await configWith(held, ratchet);
  return {
    ratchet,
    plan: planOf(change, ...measured.notices, ...(measured.advice ?? [])),
    tests: [{ draft: held, measured }],
  };
}

async function configWith(draft: Draft, { configPath }: Ratchet): Promise<FileChange> {
  const source = readIfPresent(configPath);
  if (!source) return newFile(configPath, await newConfigText([draft], configPath));
  const { addTest } = await import('./add-test.js');
  return editedFile(source, addTest(source, draft));
}
