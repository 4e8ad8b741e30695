/** The candidate that this word is most likely a slip for. */
export function closest(word: string, candidates: string[]): string | undefined {
  const typed = word.toLowerCase().slice(0, 40);
  const scored = candidates.map((candidate) => {
    const isPrefix = typed.length > 2 && candidate.toLowerCase().startsWith(typed);
    return { candidate, distance: isPrefix ? 1 : editDistance(typed, candidate.toLowerCase()) };
  });
  const [best] = scored.sort((left, right) => left.distance - right.distance);
  return best && best.distance <= Math.max(2, typed.length / 3) ? best.candidate : undefined;
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const letter of from) {
    const above = row;
    row = [(above[0] ?? 0) + 1];
    for (let at = 0; at < to.length; at++) {
      const replaced = (above[at] ?? 0) + Number(letter !== to[at]);
      row.push(Math.min(replaced, (above[at + 1] ?? 0) + 1, (row[at] ?? 0) + 1));
    }
  }
  return row.at(-1) ?? 0;
}
