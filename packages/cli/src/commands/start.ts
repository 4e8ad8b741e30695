import type { Command } from '../command.js';
import { RUN_FLAGS, selectionFrom, settingsFrom } from '../flags.js';
import { runOnce } from '../reporting.js';
import { ci, GATE_FLAGS } from './ci.js';

export const start: Command = {
  name: 'start',
  operands: '[globs]',
  summary: 'Run the tests: record new ones, lock in improvements, fail if any got worse (the default)',
  flags: {
    ...RUN_FLAGS,
    ...GATE_FLAGS,
    update: { short: 'u', help: 'Record everything as it is, even if worse, and drop removed tests' },
    'drop-unmeasured': {
      help: 'Drop the recorded issues that can no longer be measured, as when a rule is off',
    },
  },
  async run(args) {
    if (process.env.CI === 'true') {
      if (!args.has('silent'))
        process.stderr.write('CI=true is set, so this runs as `betterer ci` and writes nothing.\n');
      return ci.run(args);
    }
    return runOnce(args, settingsFrom(args), {
      mode: 'start',
      update: args.has('update') && !args.has('strict'),
      dropUnmeasured: args.has('drop-unmeasured'),
      base: args.value('base'),
      guard: args.has('guard'),
      ...selectionFrom(args),
    });
  },
};
