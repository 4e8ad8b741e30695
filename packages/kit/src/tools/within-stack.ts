import { RatchetError } from '../base/errors.js';

/** Runs work that recurses over a file's tree, and explains a stack overflow. `blame` names the file. */
export function withinStack<T>(
  blame: () => string | undefined,
  work: () => T,
  hint = 'Split the expression, or leave the file out with .exclude() on the test.',
): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    const message = `${blame() ?? 'A file'} is nested too deeply for TypeScript.`;
    throw new RatchetError('SOURCE_TOO_DEEP', message, { hint });
  }
}
