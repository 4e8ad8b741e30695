import { sortedEntries } from '../collections.js';
import { encodeFingerprint } from '../fingerprint/encoding.js';
import { isObject, quote } from '../json.js';
import type { Entry, Issue, Results, ValueEntry } from '../model.js';
import { joinBlocks, type Block } from './spacing.js';

const V3_HEADER = '// BETTERER RESULTS V3.';
const BARE_RULE = /^[\w@][\w@/.:()-]*$/;

/** `previous` is the text that this replaces; see `joinBlocks` for why that matters. */
export function printV3({ tests }: Results, previous = ''): string {
  const blocks = sortedEntries(tests).flatMap(([name, entry]) => v3Blocks(name, entry));
  return joinBlocks([[V3_HEADER], ...blocks], previous);
}

export function v3Blocks(name: string, entry: Entry): Block[] {
  const heading = `test ${quote(name)}`;
  if (entry.kind === 'value') return [[heading, ...valueLines(entry)]];
  const files = sortedEntries(entry.files).map(([path, issues]) => [
    `  file ${quote(path)}`,
    // Not in source order, so that reordering code changes nothing here.
    ...issues.map(row).sort(),
  ]);
  return [[heading], ...files];
}

function row({ rule, fingerprint, message, size, reason }: Issue): string {
  if (!fingerprint) throw new TypeError('A V3 row needs a fingerprint.');
  const shownRule = rule === '' ? '-' : BARE_RULE.test(rule) ? rule : quote(rule);
  const accepted = reason === undefined ? '' : ` accepted ${quote(reason)}`;
  const sized = size === undefined ? '' : ` size ${quote(size)}`;
  return `    ${shownRule} ${encodeFingerprint(fingerprint)} ${quote(message)}${sized}${accepted}`;
}

function valueLines({ value, reason }: ValueEntry): string[] {
  const accepted = reason === undefined ? [] : [`  accepted ${quote(reason)}`];
  const compact = quote(value);
  if (!isObject(value) || compact.length <= 80) return [`  value ${compact}`, ...accepted];
  const members = sortedEntries(new Map(Object.entries(value))).map(
    ([key, member]) => `    ${quote(key)}: ${quote(member)}`,
  );
  return ['  value {', ...members, '  }', ...accepted];
}
