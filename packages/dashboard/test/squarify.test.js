import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from '../src/breakdown.js';
import { squarify } from '../src/page/squarify.js';

test('tiles the box with areas in proportion to the counts', () => {
  const counts = fc.array(fc.integer({ min: 1, max: 10_000 }), { minLength: 1, maxLength: 20 });
  const shared = (a, b, start, size) =>
    Math.max(0, Math.min(a[start] + a[size], b[start] + b[size]) - Math.max(a[start], b[start]));
  const overlap = (a, b) => shared(a, b, 'x', 'width') * shared(a, b, 'y', 'height');
  const box = { x: 3, y: 5, width: 900, height: 300 };
  const property = fc.property(counts, (list) => {
    const items = list.sort((a, b) => b - a).map((count) => ({ count }));
    const tiles = squarify(items, box);
    expect(tiles.map(([item]) => item)).toEqual(items);
    for (const [{ count }, place] of tiles) {
      expect(overlap(place, box)).toBeCloseTo((count / sum(items)) * 270_000);
      expect(tiles.filter(([, other]) => overlap(place, other) > 1e-6)).toHaveLength(1);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('makes squares where it can', () => {
  const tiles = squarify(Array(4).fill({ count: 1 }), { x: 0, y: 0, width: 2, height: 2 });
  expect(tiles.map(([, { width, height }]) => [width, height])).toEqual(Array(4).fill([1, 1]));
});
