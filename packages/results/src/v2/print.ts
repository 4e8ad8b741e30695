import { sortedEntries } from '../collections.js';
import type { Entry, Issue, Results } from '../model.js';
import { layOutJson } from './json-layout.js';
import { readStoredEntries } from './parse.js';
import { printReasons } from './reasons.js';
import { toTemplate } from './template.js';

const HEADER = '// BETTERER RESULTS V2.\n';

/** The header of `previous`, and its spelling of unchanged entries, are kept: they vary by Betterer version. */
export function printV2({ tests }: Results, previous = ''): string {
  const stored = readStoredEntries(previous);
  const oldHeader = /^\/\/ BETTERER RESULTS V2\.\n(\/\/(?! accepted \[).*\n)*/.exec(previous)?.[0];
  const entries = [...tests].map(([name, entry]) => {
    const old = stored.get(name);
    const text = printV2Value(entry);
    const value = old && printV2Value(old.entry) === text ? old.text : text;
    return `${printReasons(entry).join('')}exports[${toTemplate(name)}] = {\n  value: ${toTemplate(value)}\n};\n`;
  });
  return (oldHeader ?? HEADER) + entries.join('\n');
}

export function printV2Value(entry: Entry): string {
  if (entry.kind === 'value') return entry.printed ?? layOutJson(entry.value);
  const keyed = new Map(
    [...entry.files].map(([path, issues]) => [`${path}:${issues[0]?.v2?.fileHash ?? ''}`, issues]),
  );
  const files = sortedEntries(keyed).map(([key, issues]) => {
    const rows = issues.toSorted(byPosition).map(row);
    return `    ${JSON.stringify(key)}: [\n${rows.join(',\n')}\n    ]`;
  });
  return `{\n${files.join(',\n')}\n  }`;
}

function row({ message, v2 }: Issue): string {
  if (!v2) throw new TypeError('A V2 row needs a place.');
  return `      [${[v2.line, v2.column, v2.length, message, v2.hash].map((part) => JSON.stringify(part)).join(', ')}]`;
}

function byPosition({ v2: left }: Issue, { v2: right }: Issue): number {
  return left && right ? left.line - right.line || left.column - right.column : 0;
}
