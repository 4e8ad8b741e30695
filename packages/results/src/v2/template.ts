const ESCAPED = new Map(
  Object.entries({ '\b': 'b', '\f': 'f', '\r': 'r', '\t': 't', '\u2028': 'u2028', '\u2029': 'u2029' }),
);
const UNESCAPED = new Map(
  Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', 0: '\0', '\n': '' }),
);

/** A template literal, escaped as Betterer does it. */
export function toTemplate(text: string): string {
  const escaped = text.replace(
    /['`\\\b\f\r\t\u2028\u2029]/g,
    (character) => `\\${ESCAPED.get(character) ?? character}`,
  );
  return `\`${escaped.replaceAll('${', () => '$\\{')}\``;
}

/** Reads the template literal whose text starts at this offset, without running it. Null if it never ends. */
export function readTemplate(source: string, start: number): { text: string; end: number } | null {
  const special = /[`\\]/g;
  special.lastIndex = start;
  for (let match = special.exec(source); match; match = special.exec(source)) {
    if (match[0] === '`') return { text: unescape(source.slice(start, match.index)), end: match.index + 1 };
    special.lastIndex++;
  }
  return null;
}

function unescape(raw: string): string {
  return raw.replace(/\\(u[\da-fA-F]{4}|x[\da-fA-F]{2}|.)/gs, (_, escape: string) =>
    escape.length > 1
      ? String.fromCharCode(parseInt(escape.slice(1), 16))
      : (UNESCAPED.get(escape) ?? escape),
  );
}
