import { describeValue, invalidTest, RatchetError } from '../base/errors.js';

export interface ToolFlags {
  /** The flags that the project's own script gives the tool, such as the path of its config. */
  flags?: readonly string[];
}

/** `refused` matches the flags that would change files, never end, or alter the output that the test reads. */
export function checkFlags(test: string, options: ToolFlags, refused: RegExp): string[] {
  const invalid = (problem: string): RatchetError =>
    invalidTest(`${test}() ${problem}.`, `Write it like ${test}({}, { flags: ['--some-flag=value'] }).`);
  const { flags = [], ...others } = { ...options };
  if (Object.keys(others).length > 0 || !Array.isArray(flags) || flags.some((it) => typeof it !== 'string')) {
    throw invalid(`needs a list of flags as its options, not ${describeValue(options)}`);
  }
  const words = [...(flags as string[])];
  const unfit = words.find((word) => refused.test(word));
  if (unfit) throw invalid(`cannot measure with ${unfit}`);
  return words;
}
