import type { Command } from './command.js';
import { COMMON_FLAGS } from './flags.js';

/** The help for one command. With `others`, it is the front page and lists them too. */
export function helpFor(command: Command, others: Command[]): string {
  const flags = Object.entries({ ...command.flags, ...COMMON_FLAGS }).flatMap(
    ([name, { short, value, help }]): [string, string][] =>
      help ? [[`${short ? `-${short},` : '   '} --${name}${value ? ` ${value}` : ''}`, help]] : [],
  );
  const name = others.length > 0 ? '[command]' : command.name;
  return [
    `Usage: betterer ${name} [flags] ${command.operands ?? ''}`.trimEnd(),
    others.length > 0
      ? `Commands:\n${table(others.map((other) => [other.name, other.summary]))}`
      : command.summary,
    `Flags:\n${table(flags)}`,
    'Exit codes: 0 nothing got worse; 1 worse, or not recorded in ci; 2 the run cannot be trusted.\n',
  ].join('\n\n');
}

function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`).join('\n');
}
