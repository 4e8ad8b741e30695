import type { Argv, Options } from 'yargs';
import yargs from 'yargs/yargs';
import { usageError, type Command, type Flag } from './command.js';
import { COMMON_FLAGS } from './flags.js';

const EXIT_CODES =
  'Exit codes: 0 nothing got worse; 1 worse, or not recorded in ci; 2 the run cannot be trusted.';
const WIDEST = 120;

/** yargs, set to keep values as they were typed, to speak English and never to end the process. */
export function createParser(): Argv {
  return yargs([])
    .scriptName('betterer')
    .locale('en')
    .exitProcess(false)
    .help(false)
    .version(false)
    .parserConfiguration({ 'boolean-negation': false, 'camel-case-expansion': false })
    .updateStrings({ 'Not enough arguments following: %s': '--%s needs a value.', 'Options:': 'Flags:' })
    .fail((message) => {
      throw usageError(message);
    });
}

export function optionsOf(command: Command): Record<string, Options> {
  const toOption = ({ short, value, help }: Flag): Options => ({
    ...(value ? { type: 'string', requiresArg: true } : { type: 'boolean' }),
    ...(short && { alias: short }),
    ...(help ? { describe: value ? `${value}: ${help}` : help } : { hidden: true }),
  });
  // The command's own flags come first in the help, and also win over a common one of the same name.
  const flags = Object.entries({ ...command.flags, ...COMMON_FLAGS, ...command.flags });
  return Object.fromEntries(flags.map(([name, flag]) => [name, toOption(flag)]));
}

/** The help for one command. With `others`, it is the front page and lists them too. */
export function helpFor(command: Command, others: Command[]): Promise<string> {
  const usage = `Usage: $0 ${others.length > 0 ? '[command]' : command.name} [flags] ${command.operands ?? ''}`;
  // yargs's typings lack this method.
  const parser = listing(others) as Argv & { usageConfiguration(settings: object): Argv };
  return parser
    .usageConfiguration({ 'hide-types': true })
    .options(optionsOf(command))
    .usage(others.length > 0 ? usage : `${usage.trimEnd()}\n\n${command.summary}`)
    .epilogue(EXIT_CODES)
    .wrap(Math.min(process.stdout.columns || WIDEST, WIDEST))
    .getHelp();
}

/** What may stand for the last of these words. None leaves the shell to complete a path. */
export async function completionsFor(words: string[], commands: Command[]): Promise<readonly string[]> {
  const named = commands.find(({ name }) => words.slice(0, -1).includes(name));
  const options = Object.entries(optionsOf(named ?? (commands[0] as Command)));
  const parser = listing(named ? [] : commands);
  // Without the short flags, which yargs would offer with two dashes.
  for (const [name, option] of options) parser.option(name, { ...option, alias: [], requiresArg: false });
  return parser.getCompletion(words.slice(-1));
}

function listing(commands: Command[]): Argv {
  return commands.reduce((parser, { name, summary }) => parser.command(name, summary), createParser());
}

/** The candidate that this word is most likely a slip for. */
export function closest(word: string, candidates: string[]): string | undefined {
  const typed = word.toLowerCase();
  // Every short word is within a few edits of another.
  if (typed.length < 3) return undefined;
  const begun = candidates.find((candidate) => candidate.toLowerCase().startsWith(typed));
  if (begun) return begun;
  // yargs makes its suggestions only for commands, and only in words.
  let advice = '';
  const parser = yargs([]).locale('en').help(false).version(false).recommendCommands();
  for (const candidate of candidates) parser.command(candidate.toLowerCase(), '');
  parser.fail((message) => (advice = message)).parseSync([typed]);
  return candidates.find((candidate) => advice.endsWith(` ${candidate.toLowerCase()}?`));
}
