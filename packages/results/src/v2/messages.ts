// Betterer 6 names the tool before each message.
const TOOL_PREFIX = /^(?:tsc|ng|ngtsc|eslint|(?:es|style)lint\((.+?)\)): /;

/** A message as any Betterer version would have stored it. */
export function plainMessage(message: string): string {
  return message.replace(TOOL_PREFIX, '').replace(/ \([\w@/-]+\)$/, '');
}

export function ruleInMessage(message: string): string | undefined {
  return TOOL_PREFIX.exec(message)?.[1];
}

/** V2 stores no rule, so wording is the only sign that two messages are about the same problem. */
export function resembles(left: string, right: string): boolean {
  const [fewer, more] = [wordsOf(left), wordsOf(right)].sort((a, b) => a.size - b.size) as [
    Set<string>,
    Set<string>,
  ];
  return [...fewer].filter((word) => more.has(word)).length >= fewer.size * 0.6;
}

/** Quoted parts are names and types, which differ between cases of one problem. */
function wordsOf(message: string): Set<string> {
  const firstLine = plainMessage(message).split('\n', 1)[0] ?? '';
  const unquoted = firstLine.replace(/(?<!\w)(['"`]).*?\1(?=[\s.,:;?)]|$)/g, ' ');
  return new Set(unquoted.toLowerCase().match(/\p{L}+/gu));
}
