import { RatchetError, type SourceFile } from '@betterest/kit';
import { isObject } from '@betterest/results';
import { findNodeAtLocation, parse, parseTree, type Node, type ParseError } from 'jsonc-parser';
import { appendItem } from './append-item.js';
import { readIfPresent, splice } from './text-files.js';

export type Json = Record<string, unknown>;

/** Undefined unless the text is an object. Comments and trailing commas are allowed. */
export function parseObject(text: string): Json | undefined {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  return errors.length === 0 && isObject(value) ? value : undefined;
}

/** Undefined too for a file that is missing. */
export function objectIn(path = ''): Json | undefined {
  return parseObject(readIfPresent(path)?.text ?? '');
}

export function readObject({ path, text }: SourceFile): Json {
  const json = parseObject(text);
  if (json) return json;
  throw new RatchetError('SETUP_UNREADABLE', `${path} is not a valid JSON object.`, {
    hint: 'Correct it, then run the command again.',
  });
}

export function valueAt(json: unknown, keys: string[]): unknown {
  return keys.reduce((value, key) => (isObject(value) ? value[key] : undefined), json);
}

/** Sets one value. jsonc-parser's own `modify` would lay the neighbouring lines out anew. */
export function setJson(text: string, keys: (string | number)[], value: unknown): string {
  const tree = parseTree(text) as Node;
  const existing = findNodeAtLocation(tree, keys);
  if (existing)
    return splice(text, existing.offset, JSON.stringify(value).replaceAll('","', '", "'), endOf(existing));
  const [parentKeys, key] = [keys.slice(0, -1), keys.at(-1) ?? ''];
  const parent = findNodeAtLocation(tree, parentKeys);
  if (parent?.type !== 'object') return setJson(text, parentKeys, { [key]: value });
  return withChild(text, parent, `${JSON.stringify(key)}: `, value);
}

/** Adds a value to a list, which need not exist. */
export function appendJson(text: string, keys: string[], value: unknown): string {
  const list = findNodeAtLocation(parseTree(text) as Node, keys);
  return list?.type === 'array' ? withChild(text, list, '', value) : setJson(text, keys, [value]);
}

function withChild(text: string, parent: Node, lead: string, value: unknown): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const lines = (lead + JSON.stringify(value, null, indent)).split('\n');
  const last = parent.children?.at(-1);
  const place = {
    open: parent.offset,
    close: endOf(parent) - 1,
    last: last && { start: last.offset, end: endOf(last), hasComma: /^\s*,/.test(text.slice(endOf(last))) },
  };
  const inline = lines.map((line) => line.trim()).join(' ');
  return appendItem(text, place, { inline, lines }, { indent, trailingComma: false });
}

function endOf({ offset, length }: Node): number {
  return offset + length;
}

/** Every string in a value, at any depth. */
export function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}
