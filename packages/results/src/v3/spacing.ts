/** Lines with no blank one among them: a test's heading, or a file with its rows. */
export type Block = string[];

interface Spaced {
  text: string;
  /** The number of blank lines before it. */
  gap: number;
  index: number;
}

/**
 * Joins blocks with blank lines, such that git merges what branches do to neighbouring files.
 *
 * Git reports a conflict unless an untouched line stands between two changes. So a file that leaves the
 * record leaves its blank line behind, and such lines are tidied only by a change to the block below them,
 * which would collide with other changes to that block anyway.
 */
export function joinBlocks(blocks: Block[], previousText: string): string {
  const { spaced, trailingGap } = readSpacing(previousText);
  const previous = [...spaced.values()];
  const keyOf = keyMaker();
  let text = '';
  let next = 0;
  let inserted: string[] = [];

  /** Places the new blocks among the blank lines of those that were removed, and returns how many remain. */
  const flush = (upTo: number, ownGap: number): number => {
    const blanks = previous.slice(next, upTo).reduce((sum, { gap }) => sum + gap, ownGap);
    for (const block of inserted) text += text ? `\n${block}` : block;
    const remaining = blanks - inserted.length;
    inserted = [];
    return remaining;
  };

  for (const block of blocks) {
    const own = `${block.join('\n')}\n`;
    const old = spaced.get(keyOf(block[0] ?? ''));
    if (!old || old.index < next) {
      inserted.push(own);
      continue;
    }
    const blanks = flush(old.index, old.gap);
    const gap = old.text === own ? Math.max(blanks, 1) : 1;
    text += text ? '\n'.repeat(gap) + own : own;
    next = old.index + 1;
  }
  const blanks = flush(previous.length, trailingGap);
  // Only the blank line that parted the last block from a removed one has a use.
  return blanks > 0 && !blocks.at(-1)?.[0]?.startsWith('test') ? `${text}\n` : text;
}

function readSpacing(text: string): { spaced: Map<string, Spaced>; trailingGap: number } {
  const spaced = new Map<string, Spaced>();
  const keyOf = keyMaker();
  let current: Spaced | undefined;
  let gap = 0;
  for (const line of text.replace(/\n$/, '').split('\n')) {
    if (line === '') {
      gap++;
      continue;
    }
    if (!current || /^(test| {2}file) /.test(line)) {
      current = { text: '', gap, index: spaced.size };
      spaced.set(keyOf(line), current);
    }
    current.text += `${line}\n`;
    gap = 0;
  }
  return { spaced, trailingGap: current ? gap : 0 };
}

/** Names each block by its first line and the test that it is in. */
function keyMaker(): (firstLine: string) => string {
  let test = '';
  return (firstLine) => {
    if (firstLine.startsWith('test')) test = firstLine;
    return test + firstLine;
  };
}
