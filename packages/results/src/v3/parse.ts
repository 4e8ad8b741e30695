import { normalisePath } from '../entries.js';
import { damaged } from '../errors.js';
import { decodeFingerprint } from '../fingerprint/encoding.js';
import { isTooDeep, MAX_VALUE_DEPTH, parseJson } from '../json.js';
import type { Entry, Fingerprint, Issue, Results } from '../model.js';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const NUMBER = String.raw`-?\d+(?:\.\d+)?(?:e[+-]\d+)?`;
const HEADING = /^(test|file|value|accepted) (.+)$/s;
const ROW = new RegExp(
  `^(${STRING}|[^\\s"]+) (\\S+) (${STRING})(?: size (${NUMBER}))?(?: accepted (${STRING}))?$`,
  's',
);
const MEMBER = new RegExp(`^(${STRING}): (.+)$`, 's');

export function parseV3(text: string): Results {
  return { format: 'v3', tests: new Parser(text.split('\n')).parse() };
}

class Parser {
  private readonly tests = new Map<string, Entry>();
  private name: string | undefined;
  private rows: Issue[] | undefined;
  private index = 0;

  constructor(private readonly lines: string[]) {}

  parse(): Map<string, Entry> {
    for (; this.index < this.lines.length; this.index++) {
      const line = this.line();
      if (line === '' || line.startsWith('//')) continue;
      // Rows first, since a rule may be called `test` or `file`.
      const row = ROW.exec(line);
      const fingerprint = decodeFingerprint(row?.[2] ?? '');
      if (row && fingerprint) this.addRow(row, fingerprint);
      else this.readHeading(line);
    }
    for (const entry of this.tests.values()) {
      if (entry.kind === 'issues')
        entry.files = new Map([...entry.files].filter(([, rows]) => rows.length > 0));
    }
    return this.tests;
  }

  private line(): string {
    return this.lines[this.index]?.trim() ?? '';
  }

  private fail(problem: string): never {
    throw damaged(Math.min(this.index + 1, this.lines.length), problem);
  }

  private addRow(match: RegExpExecArray, fingerprint: Fingerprint): void {
    if (!this.rows) this.fail('This issue stands under no file.');
    const rule = match[1] ?? '';
    const row: Issue = {
      rule: rule === '-' ? '' : rule.startsWith('"') ? this.string(rule) : rule,
      message: this.string(match[3] ?? ''),
      fingerprint,
    };
    if (match[4] !== undefined) row.size = Number(match[4]);
    if (match[5] !== undefined) row.reason = this.string(match[5]);
    this.rows.push(row);
  }

  private readHeading(line: string): void {
    const [, word = '', rest = ''] =
      HEADING.exec(line) ?? this.fail('Expected a test, a file, an issue or a value.');
    this.rows = undefined;
    if (word === 'test') this.openTest(rest);
    else this.readInTest(word, rest);
  }

  private openTest(quotedName: string): void {
    this.name = this.string(quotedName);
    if (this.tests.has(this.name)) this.fail(`The test ${quotedName} is listed twice.`);
    this.tests.set(this.name, { kind: 'issues', files: new Map() });
  }

  private readInTest(word: string, rest: string): void {
    if (this.name === undefined) this.fail('This line stands under no test.');
    const entry = this.tests.get(this.name);
    if (word === 'file' && entry?.kind === 'issues') {
      const path = normalisePath(this.string(rest));
      if (entry.files.has(path)) this.fail(`The file ${rest} is listed twice.`);
      entry.files.set(path, (this.rows = []));
    } else if (word === 'value' && entry?.kind === 'issues' && entry.files.size === 0) {
      this.tests.set(this.name, { kind: 'value', value: rest === '{' ? this.members() : this.json(rest) });
    } else if (word === 'accepted' && entry?.kind === 'value') {
      entry.reason = this.string(rest);
    } else {
      this.fail('A test holds either files or one value.');
    }
  }

  private members(): unknown {
    const members = new Map<string, unknown>();
    for (this.index++; this.line() !== '}'; this.index++) {
      const [, key = '', value = ''] =
        MEMBER.exec(this.line()) ?? this.fail('Expected a "key": value, or }.');
      members.set(this.string(key), this.json(value));
    }
    return Object.fromEntries(members);
  }

  private json(text: string): unknown {
    const value = parseJson(text);
    if (value === undefined) this.fail('This value is not JSON.');
    if (isTooDeep(value)) this.fail(`This value is nested more than ${MAX_VALUE_DEPTH} deep.`);
    return value;
  }

  private string(text: string): string {
    const value = parseJson(text);
    return typeof value === 'string' ? value : this.fail('Expected text in double quotes.');
  }
}
