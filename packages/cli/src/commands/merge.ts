import { configApi } from '@betterest/api';
import { readRecordText, Runner } from '@betterest/core';
import { absolutePath, isFile, relativePath, tryGit } from '@betterest/kit';
import { mergeRecord } from '@betterest/workflows';
import { indented, oneLine } from '@betterest/reporters';
import { usageError, type Args, type Command } from '../command.js';
import { MEASURE_FLAGS, settingsFrom, resultsPathFrom } from '../flags.js';

export const merge: Command = {
  name: 'merge',
  operands: '[[BASE] OURS THEIRS]',
  summary:
    'Resolve conflicts in the results file, issue by issue. With three files, act as a git merge driver',
  flags: { ...MEASURE_FLAGS, silent: { short: 's' } },
  async run(args) {
    const load = (): Promise<Runner> => Runner.load(settingsFrom(args), configApi);
    const said = await (args.operands.length === 3 ? asDriver : mergeAsAsked)(args, load);
    if (said && !args.has('silent')) process.stdout.write(`${said}\n`);
    return 0;
  },
};

async function mergeAsAsked(args: Args, load: () => Promise<Runner>): Promise<string> {
  const { cwd, operands } = args;
  const path = resultsPathFrom(args);
  const file = oneLine(relativePath(cwd, path));
  if (operands.length === 2) {
    // Betterer takes the two texts themselves.
    const [ours = '', theirs = ''] = operands.map((text) =>
      isFile(absolutePath(cwd, text)) ? textOf(absolutePath(cwd, text)) : text,
    );
    if (ours.trim() === '' || theirs.trim() === '')
      throw usageError('One side of the merge is empty.', 'Give two results files, or their texts.');
    await mergeRecord(path, { base: null, ours, theirs }, load);
    return `Merged into ${file}. Run \`betterer\` to drop what either side fixed.`;
  }
  if (operands.length > 0)
    throw usageError('betterer merge takes no files, two (ours, theirs) or three (base, ours, theirs).');
  const { hadConflicts, problems } = await mergeRecord(path, null, load);
  if (!hadConflicts) return `${file} has no conflict markers.`;
  if (problems.length === 0) return `Merged ${file}. Stage it and go on with the merge.`;
  return `Merged ${file}, but:\n${indented(problems.join('\n')).join('\n')}\nRun \`betterer\` before you commit.`;
}

async function asDriver({ cwd, operands }: Args, load: () => Promise<Runner>): Promise<string> {
  const [base = '', ours = '', theirs = ''] = operands.map((name) => absolutePath(cwd, name));
  const sides = { base: textOf(base), ours: textOf(ours), theirs: textOf(theirs) };
  try {
    await mergeRecord(ours, sides, load);
    return '';
  } catch (error) {
    // Without markers, our side alone would look like a finished merge.
    tryGit(cwd, ['merge-file', '-L', 'ours', '-L', 'base', '-L', 'theirs', ours, base, theirs]);
    throw error;
  }
}

function textOf(path: string): string {
  const text = readRecordText(path);
  if (text === null)
    throw usageError(`${path} does not exist.`, 'As a merge driver, the command is: betterer merge %O %A %B');
  return text;
}
