import { configApi } from '@betterest/api';
import { oneLine, plural, shellWord } from '@betterest/reporters';
import type { PlannedGraduation } from '@betterest/setup';
import type { Command } from '../command.js';
import { MEASURE_FLAGS, settingsFrom } from '../flags.js';
import { REMOVAL_FLAGS } from '../setup/flags.js';

export const graduate: Command = {
  name: 'graduate',
  operands: 'TEST',
  summary: "Move a finished test into the project's own tsconfig or lint config",
  flags: { ...REMOVAL_FLAGS, timeout: MEASURE_FLAGS.timeout, 'no-cache': MEASURE_FLAGS['no-cache'] },
  async run(args) {
    const { planGraduation } = await import('@betterest/setup');
    const { measuring, say } = await import('../setup/carry-out.js');
    const { carryOutRemoval, testNameFrom } = await import('../setup/removal.js');
    const name = testNameFrom(args);
    const settings = settingsFrom(args);
    const planned = await measuring(args, (listener) => planGraduation(name, settings, configApi, listener));
    await carryOutRemoval(planned, settings, args);
    say(args, nextStep(name, planned).map(oneLine));
    return 0;
  },
};

function nextStep(name: string, { left, hasDebt, nextTest }: PlannedGraduation): string[] {
  if (left > 0) return [`"${name}" stays for the rest, with ${plural(left, 'issue')}. Next: betterer next`];
  if (hasDebt) return ['Next: betterer next'];
  return [`Next: betterer add ${nextTest?.map(shellWord).join(' ') ?? '--help'}`];
}
