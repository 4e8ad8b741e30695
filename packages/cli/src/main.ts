import { toFailure, VERSION } from '@betterest/core';
import { failureLines, painterFor } from '@betterest/reporters';
import { parseArguments } from './arguments.js';
import { commands } from './commands/index.js';
import { helpFor } from './help.js';

/** Runs a command line and gives its exit code. */
export async function main(argv: string[], cwd: string): Promise<number> {
  try {
    const { command, isNamed, args } = parseArguments(argv, commands, cwd);
    if (args.has('help') || args.has('version')) {
      process.stdout.write(args.has('help') ? helpFor(command, isNamed ? [] : commands) : `${VERSION}\n`);
      return 0;
    }
    return await command.run(args);
  } catch (error) {
    printError(error);
    return 2;
  }
}

export function printError(error: unknown): void {
  const paint = painterFor(process.stderr);
  process.stderr.write(`${paint('red', 'Error:')} ${failureLines(toFailure(error), paint, '').join('\n')}\n`);
}
