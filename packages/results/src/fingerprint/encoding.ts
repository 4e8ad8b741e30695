import type { Fingerprint } from '../model.js';
import { asRecorded } from './landmarks.js';

const ENCODED = /^([\w=]{4})(\w{4})-(\w{4})(\w{4})(\w{4})(\w{4})([0-9a-f])(?:-(\w{2})(\w*)\.(\w*))?$/;

/** The issue's own code, then its surroundings, then its landmarks. */
export function encodeFingerprint(print: Fingerprint): string {
  const names = (print.textNames * 4 + print.lineNames).toString(16);
  const { landmarks } = asRecorded(print);
  const tail = landmarks ? `-${landmarks.form}${landmarks.above}.${landmarks.below}` : '';
  return `${print.text}${print.line}-${print.before}${print.after}${print.scope}${print.shape}${names}${tail}`;
}

export function decodeFingerprint(encoded: string): Fingerprint | null {
  const match = ENCODED.exec(encoded);
  if (!match) return null;
  const [, text = '', line = '', before = '', after = '', scope = '', shape = '', digit = ''] = match;
  const names = parseInt(digit, 16);
  const print = { text, line, before, after, scope, shape, textNames: names >> 2, lineNames: names & 3 };
  const [form, above = '', below = ''] = match.slice(8);
  return form === undefined ? print : { ...print, landmarks: { form, above, below } };
}
