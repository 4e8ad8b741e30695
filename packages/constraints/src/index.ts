export type Comparison = 'better' | 'same' | 'worse';

/** A lower number is better. */
export function smaller(result: number, expected: number): Comparison {
  if (result < expected) return 'better';
  // In this order, whatever cannot be compared is worse.
  return result <= expected ? 'same' : 'worse';
}

/** A higher number is better. */
export function bigger(result: number, expected: number): Comparison {
  return smaller(expected, result);
}
