// HACK: prices should be whole cents.
export const total = (prices) => Math.round(prices.reduce((sum, price) => sum + price, 0) * 100) / 100;
