import { runInNewContext } from 'node:vm';
import { parseResults, printResults, v2Hash } from '@betterest/results';
import fc from 'fast-check';
import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { layOutJson } from '../src/v2/json-layout.js';

const HEADER = '// BETTERER RESULTS V2.\n';
const SEEDED = { seed: 54, numRuns: 300 };

const awkward = fc.string({
  unit: fc.constantFrom(
    ...'a é😀\'"`\\$:{}[]/<=',
    '${',
    '\n',
    '\r',
    '\t',
    '\b',
    '\f',
    '\0',
    '\u2028',
    '\ud800',
  ),
  maxLength: 12,
});
const json = (text) =>
  fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(fc.integer(), fc.boolean(), fc.constant(null), fc.constantFrom(0.5, -1.25, 1e21, 1e-7), text),
      fc.array(fc.integer({ min: -9, max: 9999 }), { maxLength: 50, size: 'max' }),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.dictionary(text, tie('value'), { maxKeys: 4, noNullPrototype: true }),
    ),
  })).value;

test.each([
  ['', '5381'],
  ['a', '177604'],
  ['// HACK', '645651780'],
  ['a\nb', '193411180'],
  ['a\r\nb', '193411180'],
  ['a\rb', '193411180'],
  ['é', '177484'],
  ['😀', '5308056'],
  ['\uFEFFa', '4962043'],
  ['debugger;', '3201740415'],
])('hashes %j as Betterer does', (text, hash) => {
  expect(v2Hash(text)).toBe(hash);
});

test('lays JSON out as Prettier does', async () => {
  const text = fc.string({
    unit: fc.constantFrom(...'abc é"\\', '中', '😀', '\u0301', 'a longer run'),
    maxLength: 8,
  });
  const agrees = async (value) => {
    expect(layOutJson(value)).toBe(await format(JSON.stringify(value), { parser: 'json' }));
  };
  await fc.assert(fc.asyncProperty(json(text), agrees), SEEDED);
});

describe('any record', () => {
  const reason = fc.option(awkward, { nil: undefined });
  const row = fc.record({
    column: fc.integer({ min: -1, max: 9 }),
    length: fc.nat(9),
    message: awkward,
    hash: awkward,
    reason,
  });
  const path = awkward.filter((text) => !text.includes('\\'));
  const file = fc
    .tuple(path, fc.nat(), fc.array(row, { minLength: 1, maxLength: 3 }))
    .map(([name, fileHash, rows]) => [
      name,
      rows.map(({ message, reason, ...place }, line) => ({
        rule: '',
        message,
        reason,
        v2: { ...place, line, fileHash: String(fileHash) },
      })),
    ]);
  const entry = fc.oneof(
    fc.array(file, { maxLength: 3 }).map((files) => ({ kind: 'issues', files: new Map(files) })),
    // An object could be taken for files, which is a limit of the format.
    fc.record({
      kind: fc.constant('value'),
      value: fc.oneof(awkward, fc.array(json(awkward), { maxLength: 2 })),
      reason,
    }),
  );
  const name = fc.oneof(awkward, fc.constantFrom('__proto__', 'constructor'));
  const records = fc
    .array(fc.tuple(name, entry), { maxLength: 4 })
    .map((tests) => ({ format: 'v2', tests: new Map(tests) }));

  test('is read back as it was written, and written again as it was read', () => {
    const survives = (record) => {
      const text = printResults(record);
      const read = parseResults(text);
      expect(new Map([...read.tests].map(([key, it]) => [key, { ...it, printed: undefined }]))).toEqual(
        record.tests,
      );
      expect(printResults(read, text)).toBe(text);
    };
    fc.assert(fc.property(records, survives), SEEDED);
  });

  test('is CommonJS that holds JSON, as Betterer needs', () => {
    const runs = (record) => {
      const exports = Object.create(null);
      runInNewContext(printResults(record), { exports });
      for (const [key, { kind, value, files }] of record.tests) {
        const stored = JSON.parse(exports[key].value);
        expect(kind === 'value' ? stored : Object.keys(stored).length).toEqual(
          kind === 'value' ? value : files.size,
        );
      }
    };
    fc.assert(fc.property(records, runs), SEEDED);
  });
});

describe('reading', () => {
  test.each([
    ['one line', 'exports[`n`] = { value: `5` };', 5],
    ['V1', '// BETTERER RESULTS V1.\nexports[`n`] = { timestamp: 1569554121670, value: `true` };', true],
    ['a bare string', 'exports[`n`] = { value: `all good` };', 'all good'],
    ['code, as text', 'exports[`n`] = { value: `${process.exit(1)}` };', '${process.exit(1)}'],
  ])('takes %s', (_, text, value) => {
    expect(parseResults(text).tests.get('n').value).toEqual(value);
  });

  test('refuses code outside a value, giving its line', () => {
    expect(() => parseResults(`${HEADER}exports[\`n\`] = { value: \`5\` };\nprocess.exit(1);`)).toThrow(
      expect.objectContaining({ line: 3 }),
    );
  });

  test('takes a line of 1.8 MB, and keeps its bytes', () => {
    const files = Object.fromEntries(
      Array.from({ length: 30_000 }, (_, at) => [
        `../src/file:${at}.ts:5381`,
        [[0, -1, 0, 'Some message', '5381']],
      ]),
    );
    const text = `${HEADER}exports[\`n\`] = {\n  value: \`${JSON.stringify(files)}\`\n};\n`;
    const read = parseResults(text);
    expect(text.length).toBeGreaterThan(1_800_000);
    expect(read.tests.get('n').files.get('../src/file:29999.ts')[0].v2.column).toBe(-1);
    expect(printResults(read, text) === text).toBe(true);
  });
});
