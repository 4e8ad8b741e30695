import { sum } from '../breakdown.js';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Divides a box among items, largest first, by their counts and into boxes as square as may be. */
export function squarify<Item extends { count: number }>(items: Item[], box: Box): [Item, Box][] {
  if (items.length === 0) return [];
  const wide = box.width >= box.height;
  const [long, short] = wide ? [box.width, box.height] : [box.height, box.width];
  const total = sum(items);
  const depthOf = (strip: Item[]): number => (sum(strip) / total) * long;
  const worstRatio = (strip: Item[]): number => {
    const ratios = strip.map(({ count }) => ((count / sum(strip)) * short) / depthOf(strip));
    return Math.max(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
  };

  // One strip along the short side takes items for as long as that makes them squarer.
  let size = 1;
  while (size < items.length && worstRatio(items.slice(0, size + 1)) <= worstRatio(items.slice(0, size))) {
    size++;
  }
  const strip = items.slice(0, size);
  const depth = depthOf(strip);
  const placed = strip.map((item, index): [Item, Box] => {
    const offset = (sum(strip.slice(0, index)) / sum(strip)) * short;
    const length = (item.count / sum(strip)) * short;
    return wide
      ? [item, { ...box, y: box.y + offset, width: depth, height: length }]
      : [item, { ...box, x: box.x + offset, width: length, height: depth }];
  });
  const rest = wide
    ? { ...box, x: box.x + depth, width: box.width - depth }
    : { ...box, y: box.y + depth, height: box.height - depth };
  return [...placed, ...squarify(items.slice(size), rest)];
}
