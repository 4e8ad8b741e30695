import { reservedStdout } from '@betterest/core';
import { VERSION } from '@betterest/kit';
import { printError } from '@betterest/reporters';
import { parseArguments } from './arguments.js';
import { commands } from './commands/index.js';
import { completionsFor, helpFor } from './parser.js';

import { printsFormat } from './reporting.js';

/** Runs a command line and gives its exit code. */
export async function main(argv: string[], cwd: string): Promise<number> {
  try {
    // How the script of `betterer completion` calls us.
    if (argv[0] === '--get-yargs-completions')
      return print((await completionsFor(argv.slice(2), commands)).join('\n'));
    const { command, isNamed, args, notice } = parseArguments(argv, commands, cwd);
    if (args.has('help')) return print(await helpFor(command, isNamed ? [] : commands));
    if (args.has('version')) return print(VERSION);
    if (command.ownsStdout?.(args) ?? printsFormat(args)) reservedStdout();
    if (notice && !args.has('silent')) process.stderr.write(`${notice}\n`);
    return await command.run(args);
  } catch (error) {
    printError(error);
    return 2;
  }
}

function print(text: string): number {
  process.stdout.write(`${text}\n`);
  return 0;
}
