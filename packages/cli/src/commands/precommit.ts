import { configApi } from '@betterest/api';
import { runStaged } from '@betterest/workflows';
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
    const { reporter, finish } = await reportingFrom(args, settings);
    return finish(runStaged(settings, configApi, selectionFrom(args), reporter));
  },
};
