import { styleText } from 'node:util';
import { printable } from '../wording.js';

/** Where text for people goes. */
export interface Output {
  write(text: string): unknown;
  isTTY?: boolean;
  rows?: number;
}

export type Colour = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';
export type Paint = (colour: Colour, text: string) => string;

export function painterFor(output: Output): Paint {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  const isForced = FORCE_COLOR !== undefined && !['', '0', 'false'].includes(FORCE_COLOR);
  if (NO_COLOR || !(isForced || isInteractive(output))) return (_, text) => text;
  return (colour, text) => styleText(colour, text, { validateStream: false });
}

export function isInteractive(output: Output): boolean {
  return output.isTTY === true && process.env.TERM !== 'dumb';
}

/** A user's text as one harmless line. */
export function oneLine(text: string): string {
  return safeLines(text).join('\\n');
}

/** A user's text as lines that neither a terminal nor a CI log takes for commands. */
export function safeLines(text: string): string[] {
  return printable(text)
    .replace(/[\u202a-\u202e\u2066-\u2069]/g, '\uFFFD')
    .split('\n')
    .map((line) => withoutLogCommands(line.replace(/^(\s*):(?=:)/, '$1: ')));
}

/** GitHub's runner obeys `##[` anywhere in a line, and Azure's `##vso[`. The length stays, for a code frame. */
export function withoutLogCommands(line: string): string {
  return line.replace(/#(?=#(?:vso)?\[)/g, '\uFFFD');
}

export function indented(text: string, indent = '  '): string[] {
  return safeLines(text).map((line) => (indent + line).trimEnd());
}

/** As one word for this system's shells. */
export function shellWord(text: string): string {
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  // cmd.exe knows no single quotes. PowerShell and bash take double ones alike, unless they hold one of these.
  if (process.platform === 'win32' && !/["$`%!\\]/.test(text)) return `"${oneLine(text)}"`;
  return `'${oneLine(text).replaceAll("'", "'\\''")}'`;
}
