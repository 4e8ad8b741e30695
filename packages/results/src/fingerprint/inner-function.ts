import { hashText } from './hash.js';
import type { Tokens } from './tokens.js';

const MODIFIERS = String.raw`(?:(?:async|static|public|private|protected|override|get|set|const|let)\s+)*`;
const HEADERS = [
  String.raw`(?:function[\s*]+|def\s+)([\w$]+)`,
  String.raw`(?!(?:if|for|while|switch|catch|with)\b)([\w$]+)(?:<.*>)?\((?!.*(?:=>|function\b)).*\)(?::.*)? \{\s*$`,
  String.raw`([\w$]+)\s*[:=]\s*(?:async\s*)?(?:function\b|.*=> \{\s*$)`,
];
const HEADER = new RegExp(`^${MODIFIERS}(?:${HEADERS.join('|')})`);
const HEADER_LENGTH = 200;
const LINES_SEARCHED = 200;

/** The hash of the name of the nearest method or nested function that holds a line, as indentation shows it. */
export function innerFunctionAround(tokens: Tokens, line: number): number | undefined {
  let indent = Infinity;
  for (let at = line; at >= Math.max(0, line - LINES_SEARCHED) && indent > 0; at--) {
    const own = tokens.indentOf(at);
    if (own >= indent || (at < line && !tokens.hasCode(at))) continue;
    indent = own;
    const name = innerFunctionOn(tokens, at);
    if (name !== undefined) return name;
  }
  return undefined;
}

export function innerFunctionOn(tokens: Tokens, line: number): number | undefined {
  if (tokens.indentOf(line) === 0) return undefined;
  const { text, lineStarts } = tokens.source;
  const start = tokens.indentEnd(line);
  const match = HEADER.exec(
    text.slice(start, Math.min(start + HEADER_LENGTH, lineStarts[line + 1] ?? Infinity)),
  );
  const name = match?.[1] ?? match?.[2] ?? match?.[3];
  return name === undefined ? undefined : hashText(name);
}
