import { configApi } from '@betterest/api';
import { checkOutputPath, Runner, type Settings } from '@betterest/core';
import { absolutePath } from '@betterest/kit';
import { measureShard, readShards } from '@betterest/workflows';
import { failureLines, oneLine, painterFor } from '@betterest/reporters';
import { usageError, type Args, type Command, type Flag } from '../command.js';
import { RUN_FLAGS, selectionFrom, settingsFrom } from '../flags.js';
import { runOnce } from '../reporting.js';

/** A plain run takes these too, since under CI=true it is `ci`. */
export const GATE_FLAGS: Record<string, Flag> = {
  'allow-better': { help: 'In ci, let improvements pass that are not recorded' },
  base: { value: 'REF', help: 'Also fail if the record loosened, without a reason, since the merge base' },
  guard: { help: 'With --base, also fail on issues that a change to a test, a config or a comment hides' },
};

export const ci: Command = {
  name: 'ci',
  operands: '[globs]',
  summary: 'Check without writing: fail if a test got worse, or its result is not recorded',
  flags: {
    ...RUN_FLAGS,
    ...GATE_FLAGS,
    shard: { value: 'I/N', help: 'Measure one of N shares, and save it with --out' },
    out: { value: 'FILE', help: 'Where --shard saves its share' },
    from: { value: 'FILE…', help: 'Judge these saved shares together, without measuring' },
  },
  async run(args) {
    const settings = settingsFrom(args, { cacheByDefault: false });
    if (args.has('shard') || args.has('out')) return saveShard(args, settings);
    const shards =
      args.has('from') &&
      [...args.values('from'), ...args.operands].map((path) => absolutePath(args.cwd, path));
    const selection = selectionFrom(args, shards ? [] : args.operands);
    const request = {
      mode: 'ci',
      allowBetter: args.has('allow-better'),
      base: args.value('base'),
      guard: args.has('guard'),
      ...selection,
    } as const;
    return runOnce(args, settings, request, async (runner) =>
      shards ? { measured: await readShards(runner, shards, selection.filters) } : {},
    );
  },
};

async function saveShard(args: Args, settings: Settings): Promise<number> {
  const [, index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(args.value('shard') ?? '')?.map(Number) ?? [];
  const out = args.value('out');
  if (index < 1 || index > count || out === undefined || args.has('from')) {
    throw usageError(
      'A shard needs --shard I/N, with I from 1 to N, and --out FILE.',
      'For example: betterer ci --shard 1/3 --out shard-1.json',
    );
  }
  if (args.operands.length > 0 || args.has('exclude'))
    throw usageError('A shard cannot be narrowed to some files.', 'Leave out the globs and --exclude.');
  const path = absolutePath(settings.cwd, out);
  checkOutputPath('--out', path, settings);
  const failures = await Runner.use(settings, configApi, (runner) =>
    measureShard(runner, { index, count, path }, args.values('filter')),
  );
  for (const [name, failure] of failures) {
    process.stderr.write(
      `${oneLine(name)} could not be measured\n${failureLines(failure, painterFor(process.stderr)).join('\n')}\n`,
    );
  }
  if (!args.has('silent'))
    process.stdout.write(
      `Saved shard ${index}/${count} in ${oneLine(out)}. Judge them all with \`betterer ci --from\`.\n`,
    );
  return failures.size > 0 ? 2 : 0;
}
