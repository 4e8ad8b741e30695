import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Setting } from '@betterest/kit';
import { isObject } from '@betterest/results';
import ts from 'typescript';
import { isSeq, parseDocument } from 'yaml';
import { DEFAULT_STYLE, printKey, printValue, type Style } from '../config/print.js';
import { listOf } from '../init/lint/ignore-in-lint.js';
import { appendItem } from '../plan/append-item.js';
import { appendJson, parseObject, setJson, valueAt } from '../plan/json-files.js';
import { lineEndOf, splice } from '../plan/text-files.js';
import { defaultExport } from '../syntax/find-exports.js';
import { parse, placeOf, styleOf } from '../syntax/tree.js';

const SCRIPT = /\.[cm]?[jt]s$/;
const WIDTH = 60;

/** A tool's config with one more setting, and all else as it was. Null when that cannot be done safely. */
export function withSetting(path: string, text: string, setting: Setting): string | null {
  if (!isDeepStrictEqual(setting.value, JSON.parse(JSON.stringify(setting.value)))) return null;
  if (SCRIPT.test(path)) return inScript(path, text, setting);
  const json = parseObject(text);
  if (!json) return /\.ya?ml$|rc$/.test(basename(path)) ? inYaml(text, setting) : null;
  const { keys, value, isItem } = setting;
  if (isItem) return appendJson(text, keys, value);
  const parents = keys.slice(1).map((_, index) => valueAt(json, keys.slice(0, index + 1)));
  if (parents.some((parent) => parent !== undefined && !isObject(parent))) return null;
  const keepsOptions = isSeverity(value) && Array.isArray(valueAt(json, keys));
  return setJson(text, keepsOptions ? [...keys, 0] : keys, value);
}

/** What a person would have to write. */
export function printSetting(path: string, { keys, value, isItem }: Setting): string[] {
  const whole = nested(keys, isItem && keys.length > 0 ? [value] : value);
  return SCRIPT.test(path) ? printLines(whole, DEFAULT_STYLE) : JSON.stringify(whole, null, 2).split('\n');
}

function nested(keys: string[], value: unknown): unknown {
  return keys.reduceRight((inner, key) => ({ [key]: inner }), value);
}

function isSeverity(value: unknown): boolean {
  return value === 'error';
}

function inYaml(text: string, { keys, value, isItem }: Setting): string | null {
  const document = parseDocument(text);
  if (document.errors.length > 0 || /(^|\s)[&*]\w/.test(text)) return null;
  const old = document.getIn(keys);
  if (isSeq(old) && isItem) old.add(document.createNode(value));
  else if (isSeq(old) && isSeverity(value)) old.set(0, value);
  else if (keys.some((_, index) => index > 0 && document.getIn(keys.slice(0, index)) === null)) return null;
  else document.setIn(keys, isItem ? [value] : value);
  const indent = /^ +(?=\S)/m.exec(text)?.[0].length ?? 2;
  const layout = {
    indent,
    lineWidth: 0,
    flowCollectionPadding: /[[{] /.test(text),
    indentSeq: !/^- /m.test(text),
  };
  return document.toString(layout).replaceAll('\n', lineEndOf(text));
}

function inScript(path: string, text: string, { keys, value, isItem }: Setting): string | null {
  const tree = parse(path, text);
  const style = styleOf(tree);
  const append = (list: ts.Node, items: ts.NodeArray<ts.Node>, lead: string, item: unknown): string => {
    const [first = '', ...rest] = printLines(item, style);
    const printed = { inline: lead + printValue(item, style), lines: [lead + first, ...rest] };
    return appendItem(text, placeOf(list, items), printed, style);
  };
  let node = defaultExport(tree);
  for (const [index, key] of keys.entries()) {
    if (!node || !ts.isObjectLiteralExpression(node)) return null;
    const { properties } = node;
    const at = properties.findLastIndex(({ name }) => !name || !('text' in name) || name.text === key);
    const property = properties[at];
    // A spread may hold the key, and to replace more than one rule would lose what it holds.
    if (!property || (ts.isSpreadAssignment(property) && index === keys.length - 1 && !isItem)) {
      const inner = nested(keys.slice(index + 1), isItem ? [value] : value);
      return append(node, properties, `${printKey(key, style)}: `, inner);
    }
    node = ts.isPropertyAssignment(property) && 'text' in property.name ? property.initializer : undefined;
  }
  if (!isItem) return node ? replaced(text, node, value, style) : null;
  const list = listOf(node);
  return list ? append(list, ts.isCallExpression(list) ? list.arguments : list.elements, '', value) : null;
}

function replaced(text: string, node: ts.Node, value: unknown, style: Style): string {
  const old = (isSeverity(value) && ts.isArrayLiteralExpression(node) && node.elements[0]) || node;
  return splice(text, old.getStart(), printValue(value, style), old.end);
}

function printLines(value: unknown, style: Style): string[] {
  const inline = printValue(value, style);
  if (inline.length <= WIDTH || typeof value !== 'object' || !value) return [inline];
  const isList = Array.isArray(value);
  const lines = Object.entries(value).flatMap(([key, item]) =>
    `${isList ? '' : `${printKey(key, style)}: `}${printLines(item, style).join('\n')},`.split('\n'),
  );
  return [isList ? '[' : '{', ...lines.map((line) => style.indent + line), isList ? ']' : '}'];
}
