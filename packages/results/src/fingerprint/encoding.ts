import type { Fingerprint } from '../model.js';

const ENCODED = /^([\w=]{4})(\w{4})-(\w{4})(\w{4})(\w{4})(\w{4})([0-9a-f])$/;

/** The issue's own code, a dash, then its surroundings. */
export function encodeFingerprint(print: Fingerprint): string {
  const names = (print.textNames * 4 + print.lineNames).toString(16);
  return `${print.text}${print.line}-${print.before}${print.after}${print.scope}${print.shape}${names}`;
}

export function decodeFingerprint(encoded: string): Fingerprint | null {
  const match = ENCODED.exec(encoded);
  if (!match) return null;
  const [, text = '', line = '', before = '', after = '', scope = '', shape = '', digit = ''] = match;
  const names = parseInt(digit, 16);
  return { text, line, before, after, scope, shape, textNames: names >> 2, lineNames: names & 3 };
}
