import { normalisePath } from '../entries.js';
import { damaged, lineAt } from '../errors.js';
import { isObject, isTooDeep, MAX_VALUE_DEPTH, parseJson } from '../json.js';
import type { Entry, Issue, Results } from '../model.js';
import { applyReasons } from './reasons.js';
import { readTemplate } from './template.js';

const COMMENT = /\s*(\/\/[^\n]*)/y;
const END = /\s*$/y;
const OPENING = /\s*exports\s*\[\s*`/y;
const MIDDLE = /\s*\]\s*=\s*\{\s*(?:timestamp:\s*\d+\s*,\s*)?value:\s*`/y;
const CLOSING = /\s*(?:,\s*)?\}(?:\s*;)?/y;
const FILE_KEY = /^(.*):(\d+)$/s;
const FILE_LINE = /^\s*(\{\s*)?".*:\d+": \[$/;
const PUNCTUATION_LINE = /^\s*(\{|\}|\],?)?\s*$/;

/** An entry, and its value as the file spells it. */
export interface StoredEntry {
  entry: Entry;
  text: string;
}

/** Reads Betterer's V1 and V2 as data. They are JavaScript, but are never run. */
export function parseV2(text: string): Results {
  return {
    format: 'v2',
    tests: new Map([...readStoredEntries(text)].map(([name, { entry }]) => [name, entry])),
  };
}

export function readStoredEntries(text: string): Map<string, StoredEntry> {
  const entries = new Map<string, StoredEntry>();
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const fail = (problem: string): never => {
    throw damaged(lineAt(text, at + Math.max(0, text.slice(at).search(/\S/))), problem);
  };
  const template = (): string => {
    const read = readTemplate(text, at) ?? fail('The text that starts here has no closing backtick.');
    at = read.end;
    return read.text;
  };

  for (;;) {
    const comments: string[] = [];
    for (let comment = take(COMMENT); comment; comment = take(COMMENT)) comments.push(comment[1] ?? '');
    if (take(END)) return entries;
    if (!take(OPENING)) fail('Expected an entry such as exports[`name`] = { value: `5` };');
    const name = template();
    if (!take(MIDDLE)) fail('Expected = { value: `…` } after the name of the test.');
    const valueStart = at;
    const value = template();
    if (!take(CLOSING)) fail('Expected }; after the value.');
    const entry = toEntry(value, (line, problem) => {
      throw damaged(lineAt(text, valueStart) + line, problem);
    });
    applyReasons(entry, comments);
    entries.set(name, { entry, text: value });
  }
}

function toEntry(printed: string, fail: (lineInValue: number, problem: string) => never): Entry {
  const value = parseJson(printed);
  if (isTooDeep(value)) fail(0, `This value is nested more than ${MAX_VALUE_DEPTH} deep.`);
  const files = toFiles(value);
  if (files) return { kind: 'issues', files };
  const lines = printed.split('\n');
  if (lines.some((line) => FILE_LINE.test(line)) && !printed.endsWith('\n')) {
    const isSound = (line: string): boolean =>
      PUNCTUATION_LINE.test(line) || FILE_LINE.test(line) || isTuple(parseJson(line.replace(/,\s*$/, '')));
    const first = lines.findIndex((line) => !isSound(line));
    fail(Math.max(0, first), 'Expected files with issues such as [line, column, length, "message", "hash"].');
  }
  // Before version 4, strings were stored bare.
  return { kind: 'value', value: value === undefined ? printed : value, printed };
}

function toFiles(value: unknown): Map<string, Issue[]> | null {
  if (!isObject(value)) return null;
  const files = new Map<string, Issue[]>();
  for (const [key, tuples] of Object.entries(value)) {
    const [, path, fileHash = ''] = FILE_KEY.exec(key) ?? [];
    if (path === undefined || !Array.isArray(tuples) || !tuples.every(isTuple)) return null;
    const issues = tuples.map(([line, column, length, message, hash]) => ({
      rule: '',
      message,
      v2: { line, column, length, hash, fileHash },
    }));
    if (issues.length > 0) files.set(normalisePath(path), issues);
  }
  return files;
}

function isTuple(value: unknown): value is [number, number, number, string, string] {
  const types = ['number', 'number', 'number', 'string', 'string'];
  return (
    Array.isArray(value) && value.length === 5 && types.every((type, index) => typeof value[index] === type)
  );
}
