import { expect, test } from 'vitest';
import { bigger, smaller } from '../src/index.js';

test.each([
  [1, 2, 'better', 'worse'],
  [2, 2, 'same', 'same'],
  [3, 2, 'worse', 'better'],
  [NaN, 2, 'worse', 'worse'],
  [2, 'text', 'worse', 'worse'],
])('%s against %s', (result, expected, bySmaller, byBigger) => {
  expect([smaller(result, expected), bigger(result, expected)]).toEqual([bySmaller, byBigger]);
});
