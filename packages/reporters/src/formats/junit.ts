import type { RunSummary, Status, TestSummary } from '@betterest/core';
import { groupBy } from '@betterest/results';
import { remarkLine, remarksOn, type Remark } from './remarks.js';
import { printable, servicePath, shorten, STATUS_WORDS } from '../wording.js';

const NOT_RUN: Status[] = ['skipped', 'obsolete', 'removed'];
/** Readers built on libxml2 refuse a text node of 10 MB. */
const TEXT_LENGTH = 1_000_000;

type Outcome = 'passed' | 'failure' | 'error' | 'skipped';

interface Case {
  name: string;
  outcome: Outcome;
  test: TestSummary | undefined;
  remarks: Remark[];
}

/** JUnit XML, with one case for each test. */
export function junit(summary: RunSummary): string {
  const cases = listCases(summary);
  const count = (outcome: Outcome): number => cases.filter((one) => one.outcome === outcome).length;
  const totals = { tests: cases.length, failures: count('failure'), errors: count('error') };
  const suite = servicePath(summary, summary.resultsPath);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'betterer', ...totals })}>`,
    `  <testsuite${attributes({ name: suite, ...totals, skipped: count('skipped'), time: 0 })}>`,
    ...cases.flatMap((one) => [
      `    <testcase${attributes({ name: one.name, classname: suite, time: 0 })}>`,
      ...children(summary, one).map((child) => `      ${child}`),
      '    </testcase>',
    ]),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}

function listCases(summary: RunSummary): Case[] {
  const tests = new Map(summary.tests.map((test) => [test.name, test]));
  const groups = groupBy(remarksOn(summary), ({ test }) => test);
  // The base can name tests that this run does not have.
  return [...new Set([...tests.keys(), ...groups.keys()])].map((name) => {
    const test = tests.get(name);
    const remarks = groups.get(name) ?? [];
    return { name, test, remarks, outcome: outcomeOf(test, remarks) };
  });
}

function outcomeOf(test: TestSummary | undefined, remarks: Remark[]): Outcome {
  if (test?.problem === 'failed') return 'error';
  if (remarks.some(({ level }) => level === 'error')) return 'failure';
  return !test || NOT_RUN.includes(test.status) ? 'skipped' : 'passed';
}

function children(summary: RunSummary, { outcome, test, remarks }: Case): string[] {
  const errors = remarks.filter(({ level }) => level === 'error');
  const others = remarks.filter(({ level }) => level !== 'error');
  const output = others.length > 0 ? [`<system-out>${body(summary, others)}</system-out>`] : [];
  if (outcome === 'passed') return output;
  const why = `It ${STATUS_WORDS[test?.status ?? 'obsolete']}.`;
  if (outcome === 'skipped') return [`<skipped${attributes({ message: why })}/>`, ...output];
  const type = test?.failure?.code ?? test?.problem ?? 'record';
  const message = shorten(errors[0]?.message ?? type, 1000);
  return [`<${outcome}${attributes({ type, message })}>${body(summary, errors)}</${outcome}>`, ...output];
}

function body(summary: RunSummary, remarks: Remark[]): string {
  const lines = shorten(remarks.map((remark) => remarkLine(summary, remark)).join('\n'), TEXT_LENGTH);
  const help = remarks.find((remark) => remark.help)?.help;
  return escape(help ? `${lines}\n\n${help}` : lines, /[&<>]/g);
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escape(String(value), /[&<>"\t\n]/g)}"`)
    .join('');
}

function escape(text: string, special: RegExp): string {
  return printable(text).replace(special, (character) => `&#${character.charCodeAt(0)};`);
}
