import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Args, usageError, type Command, type Flag } from './command.js';
import { COMMON_FLAGS } from './flags.js';
import { closest, createParser, optionsOf } from './parser.js';
import { respell, type Respelt } from './spellings.js';

/** The first release took these words for paths, so they still name a file or folder that exists. */
const YIELD_TO_PATHS = new Set(['list', 'next', 'graduate', 'remove']);

/** The first command is the default one. Flags may stand before the command's name. */
export function parseArguments(
  argv: string[],
  commands: Command[],
  cwd: string,
): { command: Command; isNamed: boolean; args: Args; notice?: string } {
  const everyFlag = Object.assign({}, COMMON_FLAGS, ...commands.map(({ flags }) => flags)) as Record<
    string,
    Flag
  >;
  const { flags, operands, spellings } = respell(argv, everyFlag);
  while (operands[0] === 'help') flags.push(`--${operands.shift()}`);
  const [first] = operands;
  const fallback = commands[0] as Command;
  const namesake = commands.find(({ name }) => name === first);
  const isPath = namesake && meansPath(namesake.name, { flags, spellings }, fallback, cwd);
  const named = isPath ? undefined : namesake;
  const command = named ?? fallback;
  if (!named && first !== undefined) checkNotMistyped(first, commands, cwd);

  const options = optionsOf(command);
  const unknown = [...spellings].find(([name]) => !Object.hasOwn(options, name));
  if (unknown) throw unknownFlag(unknown[1], command, Object.keys(options));
  const parsed = createParser().options(options).parseSync(flags);
  const given = Object.keys(options).filter((name) => parsed[name] !== undefined);
  const values = new Map(given.map((name) => [name, [parsed[name]].flat().filter(isText)]));
  const rest = named ? operands.slice(1) : operands;
  if (rest.length > 0 && !command.operands)
    throw usageError(`betterer ${command.name} takes no arguments, but got "${rest.join(' ')}".`);
  const args = new Args(command.name, cwd, rest, values);
  const notice = `"${first}" exists here, so it is taken for a path. For the command, run: betterer --command ${first}`;
  return { command, isNamed: named !== undefined, args, ...(isPath && { notice }) };
}

/** A flag that the default command would refuse shows that the other one is meant. */
function meansPath(
  word: string,
  { flags, spellings }: Omit<Respelt, 'operands'>,
  fallback: Command,
  cwd: string,
): boolean {
  if (!YIELD_TO_PATHS.has(word) || flags.includes('--command') || flags.includes('--help')) return false;
  const options = optionsOf(fallback);
  return (
    [...spellings.keys()].every((name) => Object.hasOwn(options, name)) && existsSync(resolve(cwd, word))
  );
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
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

function unknownFlag(spelling: string, command: Command, names: string[]): Error {
  const suggestion = closest(spelling.replace(/^-+/, ''), names);
  const hint = suggestion
    ? `Did you mean --${suggestion}?`
    : `Run \`betterer ${command.name} --help\` for its flags.`;
  return usageError(`Unknown flag ${spelling} for betterer ${command.name}.`, hint);
}
