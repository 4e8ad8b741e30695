export interface BettererDiffOptions {
  aAnnotation?: string;
  bAnnotation?: string;
}

/** The difference between two values, as lines of JSON. */
export function diff__(expected: unknown, result: unknown, options?: BettererDiffOptions): string {
  const print = (value: unknown): string => JSON.stringify(value, null, 2) ?? String(value);
  return diffStrings__(print(expected), print(result), options);
}

/** Marks with `-` the lines that only the first text has, and with `+` those that only the second has. */
export function diffStrings__(
  expected: string,
  result: string,
  { aAnnotation = 'Expected', bAnnotation = 'Received' }: BettererDiffOptions = {},
): string {
  const after = result.split('\n');
  const lines = [`- ${aAnnotation}`, `+ ${bAnnotation}`, ''];
  const before = expected.split('\n');
  const kept = new Set(before);
  let next = 0;
  for (const line of before) {
    // Skipping only lines that are new keeps this simple, at the price of a longer diff for reordered text.
    let match = next;
    while (match < after.length && !kept.has(after[match] ?? '')) match++;
    if (after[match] !== line) {
      lines.push(`- ${line}`);
      continue;
    }
    lines.push(...after.slice(next, match).map((added) => `+ ${added}`), `  ${line}`);
    next = match + 1;
  }
  return [...lines, ...after.slice(next).map((added) => `+ ${added}`)].join('\n');
}
