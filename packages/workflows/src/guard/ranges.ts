import type { Suppression } from '@betterest/kit';

/** The lines of code in which a comment turns a tool off, and the others of its file. */
export interface Range {
  inside: ReadonlySet<string>;
  outside: ReadonlySet<string>;
  isClosed: boolean;
}

/** The range that a comment opens. `comments` are all in its file, in their order. */
export function rangeOf(opening: Suppression, comments: Suppression[], text: string): Range {
  const rulesOf = ({ start, end }: Suppression): string[] =>
    (
      text
        .slice(start, end)
        .split(/\s-[-\s]|:/, 1)[0]
        ?.match(/[^\s,]+/g) ?? []
    ).slice(1);
  const closes = (comment: Suppression): boolean =>
    rulesOf(comment).length === 0 || rulesOf(comment).some((rule) => rulesOf(opening).includes(rule));
  const closing = comments.find((it) => it.range === 'closes' && it.start > opening.start && closes(it));
  const end = closing?.start ?? text.length;
  return {
    inside: codeLines(text.slice(opening.end, end)),
    outside: codeLines(`${text.slice(0, opening.start)}\n${text.slice(closing?.end ?? end)}`),
    isClosed: closing !== undefined,
  };
}

/** The lines that a range held, if it has since lost its end or taken in code that stood outside it. */
export function heldIfWidened(
  before: Range | undefined,
  now: Range | undefined,
): Range['inside'] | undefined {
  if (!before || !now) return undefined;
  const isTakenIn = (line: string): boolean =>
    before.outside.has(line) && !before.inside.has(line) && !now.outside.has(line);
  return (before.isClosed && !now.isClosed) || [...now.inside].some(isTakenIn) ? before.inside : undefined;
}

function codeLines(text: string): Set<string> {
  return new Set(text.split('\n').flatMap((line) => (/\w/.test(line) ? line.trim() : [])));
}
