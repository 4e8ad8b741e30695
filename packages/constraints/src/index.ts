export type Comparison = 'better' | 'same' | 'worse';

/** A lower number is better. */
export function smaller(result: number, expected: number): Comparison {
  if (result === expected) return 'same';
  return result < expected ? 'better' : 'worse';
}

/** A higher number is better. */
export function bigger(result: number, expected: number): Comparison {
  return smaller(expected, result);
}
