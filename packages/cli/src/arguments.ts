import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Args, usageError, type Command, type Flag } from './command.js';
import { COMMON_FLAGS } from './flags.js';
import { closest } from './suggest.js';

interface Given {
  /** As it was typed. */
  spelling: string;
  name: string | undefined;
  value: string | undefined;
}

/** The first command is the default one. Flags may stand before the command's name. */
export function parseArguments(
  argv: string[],
  commands: Command[],
  cwd: string,
): { command: Command; isNamed: boolean; args: Args } {
  const everyFlag = Object.assign({}, COMMON_FLAGS, ...commands.map(({ flags }) => flags)) as Record<
    string,
    Flag
  >;
  const [first] = scan(argv, everyFlag).operands;
  if (first === 'help')
    return parseArguments([...argv.toSpliced(argv.indexOf('help'), 1), '--help'], commands, cwd);
  const named = commands.find(({ name }) => name === first);
  const command = named ?? (commands[0] as Command);
  if (!named && first !== undefined) checkNotMistyped(first, commands, cwd);

  const flags = { ...COMMON_FLAGS, ...command.flags };
  const { operands, given } = scan(argv, flags);
  const values = new Map<string, string[]>();
  for (const { spelling, name, value } of given) {
    if (name === undefined) throw unknownFlag(spelling, command, flags);
    const { value: placeholder, isValueOptional } = flags[name] ?? {};
    if (placeholder && value === undefined && !isValueOptional)
      throw usageError(`${spelling} needs a value: ${spelling} ${placeholder}.`);
    if (!placeholder && value === 'false') continue;
    if (!placeholder && value !== undefined && value !== 'true')
      throw usageError(`${spelling} takes no value.`);
    values.set(name, [...(values.get(name) ?? []), ...(value === undefined ? [] : [value])]);
  }
  const rest = named ? operands.slice(1) : operands;
  if (rest.length > 0 && !command.operands)
    throw usageError(`betterer ${command.name} takes no arguments, but got "${rest.join(' ')}".`);
  return { command, isNamed: named !== undefined, args: new Args(command.name, cwd, rest, values) };
}

function scan(argv: string[], flags: Record<string, Flag>): { operands: string[]; given: Given[] } {
  const operands: string[] = [];
  const given: Given[] = [];
  const words = [...argv];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === '--') return { operands: [...operands, ...words], given };
    const [, spelling, attached] =
      /^(--[^=]+)(?:=(.*))?$/s.exec(word) ?? /^(-[a-zA-Z])=?(.+)?$/s.exec(word) ?? [];
    if (spelling === undefined) {
      operands.push(word);
      continue;
    }
    const [name, flag] = Object.entries(flags).find((entry) => isSpelt(spelling, ...entry)) ?? [];
    // `-su` is `-s -u`.
    const isCluster = flag && !flag.value && attached !== undefined && !spelling.startsWith('--');
    if (isCluster) words.unshift(`-${attached}`);
    const takesNext = flag?.value && attached === undefined && isValue(words[0], flag);
    given.push({ spelling, name, value: takesNext ? words.shift() : isCluster ? undefined : attached });
  }
  return { operands, given };
}

// Betterer's flags are in camel case, and ours with dashes; both spellings work for all.
function isSpelt(spelling: string, name: string, { short }: Flag): boolean {
  const plain = (text: string): string => text.replaceAll('-', '').toLowerCase();
  return spelling.startsWith('--') ? plain(spelling) === plain(name) : spelling === `-${short ?? ''}`;
}

function isValue(word: string | undefined, { isValueOptional }: Flag): boolean {
  if (word === undefined) return false;
  return isValueOptional ? /^(\d+|true|false)$/.test(word) : !/^--?[a-zA-Z][\w-]*$/.test(word);
}

/** A mistyped command must not be taken for a glob, which would run the default command and write. */
function checkNotMistyped(word: string, commands: Command[], cwd: string): void {
  if (!/^[\w-]+$/.test(word) || existsSync(resolve(cwd, word))) return;
  const names = commands.map(({ name }) => name);
  const suggestion = closest(word, names);
  throw usageError(
    `"${word}" is neither a command nor a file.`,
    suggestion && `Did you mean \`betterer ${suggestion}\`?`,
  );
}

function unknownFlag(spelling: string, command: Command, flags: Record<string, Flag>): Error {
  const suggestion = closest(spelling.replace(/^-+/, ''), Object.keys(flags));
  const hint = suggestion
    ? `Did you mean --${suggestion}?`
    : `Run \`betterer ${command.name} --help\` for its flags.`;
  return usageError(`Unknown flag ${spelling} for betterer ${command.name}.`, hint);
}
