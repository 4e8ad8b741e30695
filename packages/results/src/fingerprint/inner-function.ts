import { hashText } from './hash.js';
import type { Tokens } from './tokens.js';

const MODIFIERS = String.raw`(?:(?:async|static|public|private|protected|override|get|set|const|let)\s+)*`;
const HEADERS = [
  String.raw`(?:function[\s*]+|def\s+)([\w$]+)`,
  String.raw`(?!(?:if|for|while|switch|catch|with)\b)([\w$]+)(?:<.*>)?\((?!.*(?:=>|function\b)).*\)(?::.*)? \{\s*$`,
  String.raw`([\w$]+)\s*[:=]\s*(?:async\s*)?(?:function\b|.*=> \{\s*$)`,
];
const HEADER = new RegExp(`^${MODIFIERS}(?:${HEADERS.join('|')})`);
const PARAMETER_LINES = 20;
const LINES_SEARCHED = 200;

/** A line and those that enclose it, nearest first, as indentation shows them. */
export function linesAround(tokens: Tokens, line: number): number[] {
  const lines: number[] = [];
  let indent = Infinity;
  for (let at = line; at >= Math.max(0, line - LINES_SEARCHED) && indent > 0; at--) {
    const own = tokens.indentOf(at);
    if (own >= indent || (at < line && !tokens.hasCode(at))) continue;
    indent = own;
    lines.push(at);
  }
  return lines;
}

/** The hash of the name of the first method or nested function that one of these lines opens. */
export function innerFunctionAmong(tokens: Tokens, lines: number[]): number | undefined {
  for (const line of lines) {
    const name = innerFunctionOn(tokens, line);
    if (name !== undefined) return name;
  }
  return undefined;
}

export function innerFunctionOn(tokens: Tokens, line: number): number | undefined {
  if (tokens.indentOf(line) === 0) return undefined;
  const match = HEADER.exec(unwrapped(tokens, line));
  const name = match?.[1] ?? match?.[2] ?? match?.[3];
  return name === undefined ? undefined : hashText(name);
}

/** A formatter wraps parameters once a header grows, as by a return type. Either end gives the header without them. */
function unwrapped(tokens: Tokens, line: number): string {
  const text = tokens.textOf(line);
  const step = text.startsWith(')') ? -1 : Number(text.endsWith('('));
  if (step === 0) return text;
  const indent = tokens.indentOf(line);
  for (let at = line + step; at >= 0 && Math.abs(at - line) <= PARAMETER_LINES; at += step) {
    if (tokens.indentOf(at) > indent || !tokens.hasCode(at)) continue;
    return step < 0 ? tokens.textOf(at) + text : text + tokens.textOf(at);
  }
  return text;
}
