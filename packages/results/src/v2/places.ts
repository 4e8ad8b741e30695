import type { Lines } from '../fingerprint/tokens.js';
import type { V2Place } from '../model.js';
import { v2Hash, withLineFeeds } from './hash.js';

/** A finding, in the terms that decide how Betterer would have stored it. */
export interface V2Finding {
  /** 0-based, as the tool gave them. */
  line: number;
  column: number;
  start: number;
  /** Undefined when the tool gave none. */
  end: number | undefined;
  message: string;
  identity: string | undefined;
}

interface Dialect {
  /** `dropped`: not hashed. `counted`: part of the text. `overlooked`: hashed, but missing from columns. */
  bom: 'dropped' | 'counted' | 'overlooked';
  /** A missing end means the start of the file, so the span is all the text before the issue. */
  endsAtZero?: boolean;
  /** The span is empty and the message serves as the hash. */
  hashesMessage?: boolean;
}

/** How Betterer's built-in tests depart from the plain case, by tool. */
const DIALECTS = new Map<string, Dialect>([
  ['eslint', { bom: 'overlooked', endsAtZero: true }],
  ['typescript', { bom: 'dropped' }],
  ['angular', { bom: 'dropped' }],
  ['stylelint', { bom: 'overlooked', hashesMessage: true }],
]);

/** Locates one file's findings as Betterer 5.4 does, oddities included, since existing files hold them. */
export function v2Locator(tool: string, source: Lines & { bom: boolean }): (finding: V2Finding) => V2Place {
  const dialect = DIALECTS.get(tool) ?? { bom: 'counted' };
  const hasBom = source.bom && dialect.bom !== 'dropped';
  const text = hasBom ? `\uFEFF${source.text}` : source.text;
  const fileHash = v2Hash(text);
  const secondLine = source.lineStarts[1] ?? Infinity;
  const shift = (offset: number): number =>
    offset + Number(hasBom && (dialect.bom === 'counted' || offset >= secondLine));

  return ({ line, column, start, end, message, identity }) => {
    const place = { line, column: line === 0 ? column + shift(0) : column, fileHash };
    if (dialect.hashesMessage) return { ...place, length: 0, hash: message };
    const unstable = end === undefined && dialect.endsAtZero === true;
    const span = withLineFeeds(
      unstable ? text.slice(0, shift(start)) : text.slice(shift(start), shift(end ?? start)),
    );
    return { ...place, length: span.length, hash: identity ?? v2Hash(span), ...(unstable && { unstable }) };
  };
}
