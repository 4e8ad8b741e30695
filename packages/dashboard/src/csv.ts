import type { Debt } from './model.js';

/** What a spreadsheet runs as a formula, in full width too, or turns into a number or a date. */
const NOT_TEXT = /^\s*[=+\-@＝＋－＠]|^[\t\n]|^[\d\s.,:/%e-]*\d%?$/i;

export const CSV_COLUMNS = ['test', 'path', 'line', 'column', 'rule', 'message', 'owners', 'state', 'reason'];

export function csvRow(issue: Debt): (string | number)[] {
  const { test, path, line = '', column = '', rule, message, owners, isNew, reason = '' } = issue;
  return [test, path, line, column, rule, message, owners.join(' '), isNew ? 'new' : 'recorded', reason];
}

/** As RFC 4180 has it. */
export function toCsv(rows: (string | number)[][]): string {
  return rows.map((row) => `${row.map(toCell).join(',')}\r\n`).join('');
}

function toCell(value: string | number): string {
  if (typeof value === 'number') return String(value);
  const text = value.replace(/\r\n?/g, '\n');
  const cell = NOT_TEXT.test(text) ? `'${text}` : text;
  return /^[\w./-]*$/.test(cell) ? cell : `"${cell.replaceAll('"', '""')}"`;
}
