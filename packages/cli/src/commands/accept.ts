import { usageError, type Command } from '../command.js';
import { MEASURE_FLAGS, parseTarget, REPORT_FLAGS, selectionFrom, settingsFrom } from '../flags.js';
import { runOnce } from '../reporting.js';

export const accept: Command = {
  name: 'accept',
  operands: '[PATH[:LINE]…]',
  summary: 'Record some new issues, or a worse value, with the reason',
  flags: {
    reason: { value: 'TEXT', help: 'Why it stays (required)' },
    rule: { value: 'ID', help: 'Only the issues of this rule' },
    // For the editor, where a person chooses one of a line's issues.
    column: { value: 'N' },
    base: {
      value: 'REF',
      help: 'Also give the reason to what was recorded without one, or hidden, since the merge base',
    },
    inherited: { help: "With --base, only the issues that the base's code has too" },
    ...MEASURE_FLAGS,
    ...REPORT_FLAGS,
  },
  async run(args) {
    const reason = args.value('reason')?.trim();
    if (!reason)
      throw usageError(
        'Accepting needs a --reason.',
        'For example: betterer accept src/cart.ts:18 --reason "The API is untyped"',
      );
    if (args.has('inherited') && !args.has('base'))
      throw usageError(
        '--inherited needs --base REF.',
        'For example: betterer accept --base main --inherited --reason "…"',
      );
    const settings = settingsFrom(args);
    const column = args.number('column');
    const targets = args.operands.map((text) => ({ ...parseTarget(text, settings.cwd), column }));
    return runOnce(args, settings, {
      mode: 'start',
      accept: { targets, rule: args.value('rule'), reason },
      base: args.value('base'),
      guard: args.has('base') && !args.has('exclude'),
      onlyInherited: args.has('inherited'),
      ...selectionFrom(args, []),
    });
  },
};
