import { isShippedCode, toFailure, type Failure } from '@betterest/kit';
import { indented, painterFor, type Paint } from './style.js';

const FRAMES_SHOWN = 5;

/** The cause, where it was thrown if we did not foresee it, and the next step. */
export function failureLines({ message, hint, stack }: Failure, paint: Paint, indent = '  '): string[] {
  const frames = (stack ?? '')
    .split('\n')
    .filter((line) => /^\s+at /.test(line) && !/node:internal|<anonymous>\)$/.test(line));
  const outsideUs = frames.filter((frame) => !isShippedCode(frame));
  const shown = (outsideUs.length > 0 ? outsideUs : frames).slice(0, FRAMES_SHOWN);
  return [
    ...indented(message, indent),
    ...shown.flatMap((frame) => indented(frame.trim(), `${indent}  `)).map((line) => paint('dim', line)),
    ...(hint ? indented(hint, indent).map((line) => paint('cyan', line)) : []),
  ];
}

export function printError(error: unknown): void {
  const paint = painterFor(process.stderr);
  process.stderr.write(`${paint('red', 'Error:')} ${failureLines(toFailure(error), paint, '').join('\n')}\n`);
}
