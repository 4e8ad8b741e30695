export function total(prices) {
  return prices.reduce((sum, price) => sum + toCents(price), 0);
}

function toCents(price) {
  if (typeof price === 'number') return price;
  console.warn('DEPRECATED: a price given as text');
  return Math.round(Number(price) * 100);
}
