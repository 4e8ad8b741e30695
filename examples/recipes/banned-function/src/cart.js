import { thaw } from './thaw.js';

export function addItem(cart, item) {
  return [...cart.items.asMutable(), item];
}

export function sortedItems(cart) {
  return thaw(cart.items).sort();
}
