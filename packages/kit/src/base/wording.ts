/** The first few items, and how many others there are: "a, b and 3 more". */
export function listSome(items: readonly string[], most = 1): string {
  const rest = items.length - most;
  return items.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
