import type { RunSummary } from '@betterest/core';
import { remarksOn, type Place, type Remark } from './remarks.js';
import { printable, servicePath, shorten } from '../wording.js';

const MESSAGE_LENGTH = 4096;
const TITLE_LENGTH = 255;

/** Workflow commands, which GitHub Actions shows as annotations. */
export function github(summary: RunSummary): string {
  // GitHub shows a step's first ten of each level, so a flood of issues must not hide a broken test.
  const remarks = remarksOn(summary).sort((a, b) => Number(Boolean(a.place)) - Number(Boolean(b.place)));
  return remarks.map((remark) => command(summary, remark)).join('');
}

function command(summary: RunSummary, { level, test, rule, place, message, help }: Remark): string {
  const title = shorten(rule ? `${test} (${rule})` : test, TITLE_LENGTH);
  const properties = Object.entries({ ...(place && position(summary, place)), title })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escape(String(value), /[%\n:,]/g)}`);
  const text = shorten(help ? `${message}\n\n${help}` : message, MESSAGE_LENGTH);
  return `::${level} ${properties.join(',')}::${escape(text, /[%\n]/g)}\n`;
}

function position(summary: RunSummary, { path, line, column, endLine = line, endColumn }: Place): object {
  // GitHub takes columns only for an annotation on a single line.
  const columns = endLine === line ? { col: column, endColumn } : {};
  return { file: servicePath(summary, path), line, endLine, ...columns };
}

function escape(text: string, special: RegExp): string {
  return printable(text).replace(special, (character) => encodeURIComponent(character));
}
