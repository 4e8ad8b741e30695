// Betterer 6 names the tool before each message.
const TOOL_PREFIX = /^(?:tsc|ng|ngtsc|eslint|(?:es|style)lint\((.+?)\)): /;

/** A message as any Betterer version would have stored it. */
export function plainMessage(message: string): string {
  return message.replace(TOOL_PREFIX, '').replace(/ \([\w@/-]+\)$/, '');
}

export function ruleInMessage(message: string): string | undefined {
  return TOOL_PREFIX.exec(message)?.[1];
}

/** Betterer 6 also rewords what a tool says, so such a message cannot be compared word for word. */
export function hasToolPrefix(message: string): boolean {
  return TOOL_PREFIX.test(message);
}

/** Each version of Betterer spells the folders of a path in its own way, and 5 includes the checkout's. */
export function sameButForFolders(left: string, right: string): boolean {
  const withoutFolders = (message: string): string =>
    plainMessage(message).replace(/[^\s'"`()[\]]+/g, (word) => word.split(/[\\/]/).at(-1) ?? '');
  return left === right || withoutFolders(left) === withoutFolders(right);
}

/** V2 stores no rule, so wording is the only sign that two messages are about the same problem. */
export function resembles(left: string, right: string): boolean {
  const [one, other] = [wordsOf(left), wordsOf(right)];
  return [...one].filter((word) => other.has(word)).length >= Math.min(one.size, other.size) * 0.6;
}

/** Quoted parts are names and types, which differ between cases of one problem. */
function wordsOf(message: string): Set<string> {
  const firstLine = plainMessage(message).split('\n', 1)[0] ?? '';
  const unquoted = firstLine.replace(/(?<!\w)(['"`]).*?\1(?=[\s.,:;?)]|$)/g, ' ');
  return new Set(unquoted.toLowerCase().match(/\p{L}+/gu));
}
