export function total(items) {
  let sum = 0;
  for (const item of items) sum += item.price * item.quantity;
  return sum;
}

export function shipping(order: any): number {
  // HACK: the old checkout sends weights in grams
  return order.weight > 1000 ? 9 : 4;
}
