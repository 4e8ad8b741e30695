import assert from 'node:assert';
import { test } from 'node:test';
import { total } from './prices.mjs';

test('adds up prices', () => {
  assert.equal(total(['1.50', '0.25', 100]), 275);
});
