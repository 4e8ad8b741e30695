import { isObject } from '../json.js';

const WIDTH = 80;
const NO_COLUMN = /[\u0300-\u036f]|[\ufe00-\ufe0f]|\p{Cc}/u;
const TWO_COLUMNS =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6b\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

/** Lays JSON data out as Prettier does, since Betterer's `ci` compares that very text. */
export function layOutJson(value: unknown): string {
  return `${layOut(value, '', 0, 0)}\n`;
}

/** `used` and `trailing` are the widths of what stands before and after the value on its line. */
function layOut(value: unknown, indent: string, used: number, trailing: number): string {
  const flat = oneLine(value);
  const members = membersOf(value);
  if (members.length === 0 || (used + widthOf(flat) + trailing <= WIDTH && !mustBreak(value))) return flat;
  const inner = `${indent}  `;
  if (Array.isArray(value) && value.length > 1 && value.every((item) => typeof item === 'number')) {
    return `[\n${fill(value.map(oneLine), inner)}\n${indent}]`;
  }
  const lines = members.map(([label, member], index) => {
    const comma = index < members.length - 1 ? ',' : '';
    return inner + label + layOut(member, inner, inner.length + widthOf(label), comma.length) + comma;
  });
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${open ?? ''}\n${lines.join('\n')}\n${indent}${close ?? ''}`;
}

/** In a terminal's columns. Only as much is counted as could fit a line. */
function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    if (width > WIDTH) break;
    if (!NO_COLUMN.test(character)) width += TWO_COLUMNS.test(character) ? 2 : 1;
  }
  return width;
}

function fill(items: string[], indent: string): string {
  const lines: string[] = [];
  for (const [index, item] of items.entries()) {
    const piece = index < items.length - 1 ? `${item},` : item;
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + piece.length <= WIDTH)
      lines[lines.length - 1] = `${last} ${piece}`;
    else lines.push(indent + piece);
  }
  return lines.join('\n');
}

function oneLine(value: unknown): string {
  if (typeof value === 'number') return JSON.stringify(value).replace('e+', 'e');
  const members = membersOf(value).map(([label, member]) => label + oneLine(member));
  if (members.length === 0) return JSON.stringify(value);
  return Array.isArray(value) ? `[${members.join(', ')}]` : `{ ${members.join(', ')} }`;
}

/** A table, which is several objects or several arrays of more than one member, never fits on a line. */
function mustBreak(value: unknown): boolean {
  const isTable =
    Array.isArray(value) &&
    value.length > 1 &&
    value.every((item) => membersOf(item).length > 1 && Array.isArray(item) === Array.isArray(value[0]));
  return isTable || membersOf(value).some(([, member]) => mustBreak(member));
}

function membersOf(value: unknown): [label: string, member: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ['', item]);
  return isObject(value)
    ? Object.entries(value).map(([key, member]) => [`${JSON.stringify(key)}: `, member])
    : [];
}
