import { lineEndOf, splice } from './text-files.js';

/** Where a comma-separated list stands between its brackets, in JSON or in code. */
export interface ListPlace {
  open: number;
  close: number;
  last?: { start: number; end: number; hasComma: boolean } | undefined;
}

/** `indent` and `trailingComma` matter only when the list has no item to take them from. */
export function appendItem(
  text: string,
  { open, close, last }: ListPlace,
  item: { inline: string; lines: string[] },
  { indent, trailingComma = true }: { indent: string; trailingComma?: boolean },
): string {
  const eol = lineEndOf(text);
  // After any comments, which belong to what is there already.
  const end = text.slice(0, close).trimEnd().length;
  const block = (margin: string, comma: boolean): string =>
    item.lines.map((line) => eol + margin + line).join('') + (comma ? ',' : '');
  if (!last) {
    const margin = marginAt(text, open);
    return splice(text, end, block(margin + indent, trailingComma) + eol + margin, close);
  }
  if (!text.slice(end, close).includes('\n')) return splice(text, last.end, `, ${item.inline}`);
  const extended = splice(text, end, block(marginAt(text, last.start), last.hasComma));
  return last.hasComma ? extended : splice(extended, last.end, ',');
}

/** The indentation of the line that holds an offset. */
export function marginAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))?.[0] ?? '';
}
