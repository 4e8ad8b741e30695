import { configApi } from '@betterest/api';
import { runStaged } from '@betterest/core';
import type { Command } from '../command.js';
import { RUN_FLAGS, selectionFrom, settingsFrom } from '../flags.js';
import { reportingFrom } from '../reporting.js';

export const precommit: Command = {
  name: 'precommit',
  operands: '[files]',
  summary: 'Run the tests on what is staged, and stage the results file if it changes',
  flags: RUN_FLAGS,
  async run(args) {
    const settings = settingsFrom(args);
    const { reporter } = await reportingFrom(args, settings);
    const outcome = await runStaged(settings, configApi, selectionFrom(args), reporter).catch(
      async (error: unknown) => {
        await reporter.onError(error);
        throw error;
      },
    );
    await reporter.onEnd(outcome);
    await reporter.onClose();
    return outcome.summary.exitCode;
  },
};
