/** The hash of no text. */
export const EMPTY_HASH = '5381';

/** Betterer's hash: djb2 with XOR, over UTF-16 units, after line ends become LF. */
export function v2Hash(text: string): string {
  const normal = withLineFeeds(text);
  let hash = 5381;
  for (let at = 0; at < normal.length; at++) hash = Math.imul(hash, 33) ^ normal.charCodeAt(at);
  return String(hash >>> 0);
}

export function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}
