import { lint, matches, nodes, typeErrors } from './checkers.js';

export const CHECKERS = {
  'regexp HACK': matches('HACK'),
  'regexp as any': matches('as any'),
  'tsquery any': nodes('AnyKeyword'),
  'tsquery cast': nodes('AsExpression'),
  eslint: lint(),
  typescript: typeErrors,
};

// Each function holds issues for every checker.

export const total = `export function total(cart, tax: any) {
  // HACK: prices arrive as strings
  var sum = 0;
  const unused = 'left over';
  for (const item of cart.items) {
    if (item.kind == 'gift') continue;
    sum += (item as any).price * item.quantity;
  }
  console.log('total', sum);
  return sum * tax;
}
`;

export const ship = `export function ship(
  order,
  address: any,
  carrier?: { name: string },
) {
  // HACK
  debugger;
  const label = {
    to: address.street,
    by: carrier.name,
  } as any;
  return order.dispatch(label, (code) => code == 200);
}
`;

export const refund = `export const refund = async (payment: any, reason) => {
  const receipt = await (payment.gateway as any).reverse(payment.id, { reason, notify: true, retries: 3 });
  // HACK
  if (receipt == null) {
    debugger;
    console.error("The gateway didn't answer", payment.id);
  }
  return receipt;
};
`;

export const clean = `export function round(amount: number) {
  return amount - (amount % 1);
}
`;

export const shop = [total, ship, refund].join('\n');
