import { describe, expect, test } from 'vitest';
import { createProject } from './support/project.js';

const V2 = '// BETTERER RESULTS V2.\n';
const IMPORTS = `
import { readFileSync } from 'node:fs';
import * as api from '@betterer/betterer';
const { BettererFileTest, BettererTest, BettererResolverTest, BettererFileResolver, smaller, regexp } = api;
const show = (value) => console.log('SHOWN', JSON.stringify(value).replaceAll(__dirname, '.'));
`;
const projectWith = (config, files) => createProject({ '.betterer.js': IMPORTS + config, ...files });
const shown = ({ stdout }) => [...stdout.matchAll(/^SHOWN (.*)/gm)].map(([, json]) => JSON.parse(json));

describe('addIssue', () => {
  const TEXT = 'ab\r\ncd\nef';
  // The rows are those that Betterer 5.4 writes.
  const cases = [
    [TEXT, [4, 6], [1, 0, 2, '5861090']],
    [TEXT, [6, 4], [1, 2, 2, '5861090']],
    [TEXT, [-1, 1], [0, 0, 2, '5860902']],
    [TEXT, [50, 60], [0, 0, 8, '428739458']],
    [TEXT, [0, 0, 5], [0, 0, 4, '2087555087']],
    [TEXT, [1, -1, 1], [1, -1, 1, '177604']],
    [TEXT, [9, 0, 1], [9, 0, 1, '177604']],
    [TEXT, [2, 0, 99], [2, 0, 2, '5860774']],
    [TEXT, [1, 0, 1, 2], [1, 0, 2, '5861090']],
    [TEXT, [0, 1, -1, -1], [0, 1, 1, '177604']],
    [TEXT, [0, 1, 0, 50], [0, 1, 1, '177604']],
    ['', [0, 0], [0, 0, 0, '5381']],
    ['', [7, 3, 4], [7, 3, 0, '5381']],
    ['\uFEFFa', [0, 2], [0, 0, 2, '4962043']],
    ['\uFEFFa', [0, 1, 1], [0, 1, 1, '177604']],
  ];
  const config = `export const odd = () => new BettererFileTest((_, result) => {
    ${JSON.stringify(cases)}.forEach(([text, numbers], at) => result.addFile(at + '.txt', text).addIssue(...numbers, 'm'));
    show(result.getIssues());
  });`;

  test('stores each form, and each odd case, as Betterer does', async () => {
    const project = projectWith(config, { '.betterer.results': V2 });
    const [listed] = shown(await project.run());
    const stored = [...project.results.matchAll(/"(\d+)\.txt:\d+": \[\n\s*(.*)/g)].sort(
      (a, b) => a[1] - b[1],
    );
    const rows = cases.map(([, , [line, column, length, hash]]) => [line, column, length, 'm', hash]);
    expect(stored.map((match) => JSON.parse(match[2]))).toEqual(rows);
    expect(listed.map(Object.values)).toEqual(rows);
    expect((await project.run('ci')).code).toBe(0);
  });

  test('points at the same character with or without a byte-order mark', async () => {
    const project = projectWith(
      `export const x = () => new BettererFileTest((paths, result) => {
        for (const path of paths) {
          const text = readFileSync(path, 'utf8');
          for (const { index } of text.matchAll(/X/g)) result.addFile(path, text).addIssue(index, index + 1, 'an X');
        }
      }).include('*.txt');`,
      { 'a.txt': 'one X' },
    );
    await project.run();
    const recorded = project.results;
    project.write({ 'a.txt': '\uFEFFone X' });
    await project.run();
    expect(project.results).toBe(recorded);
    project.write({ 'b.txt': '\uFEFFtwo X' });
    expect((await project.run()).stdout).toContain('b.txt:1:5  an X');
  });

  test.each([
    ['V2', V2],
    ['V3', ''],
  ])('in %s, pairs issues without text by their hash, or else their message', async (_, results) => {
    const project = projectWith(
      `export const bare = () => new BettererFileTest((_, { addFile }) => {
        for (const issue of JSON.parse(readFileSync('issues.json'))) addFile('a.js', '').addIssue(0, 0, ...issue);
      });`,
      { '.betterer.results': results, 'a.js': '', 'issues.json': [['Not typed'], ['Too big', 'size']] },
    );
    const judge = async (issues) => (
      project.write({ 'issues.json': issues }),
      (await project.run('ci')).code
    );
    await project.run();
    expect(await judge([['Far from small', 'size'], ['Not typed']])).toBe(0);
    expect(await judge([['Too big', 'depth'], ['Not typed']])).toBe(1);
    expect(await judge([['Too big', 'size'], ['Has no owner']])).toBe(1);
  });
});

test('gives a file test its files and a resolver', async () => {
  const project = projectWith(
    `export const x = () => new BettererFileTest(async (paths, result, resolver) => {
      const asked = ['src/a.ts', 'src/skip.ts', 'src/ignored.ts', 'src/gone.ts', 'b.ts'].map((it) => resolver.resolve(it));
      show([paths, resolver.baseDirectory, resolver.relative(asked[0]), resolver.read('b.ts').text]);
      show([await resolver.validate(asked), resolver.included(asked)]);
      result.addFile(asked[4], 'a').addIssue(0, 1, 'first');
      const { absolutePath, hash, key, issues } = result.addFile(asked[4], 'a');
      show([absolutePath, hash, key, issues.length, result.getIssues(asked[0])]);
      show(await resolver.tmp('t.json'));
    }).include('src/*.ts').exclude(/skip/);`,
    { 'src/a.ts': '', 'src/skip.ts': '', 'src/ignored.ts': '', 'b.ts': 'b', '.gitignore': 'ignored.ts' },
  );
  expect(shown(await project.run())).toEqual([
    [['./src/a.ts'], '.', 'src/a.ts', 'b'],
    [['./src/a.ts'], ['./src/a.ts', './src/ignored.ts', './src/gone.ts']],
    ['./b.ts', '177604', './b.ts:177604', 1, []],
    expect.stringMatching(/\/t\.json$/),
  ]);
  expect(project.results).toContain('first');
});

test('runs subclasses, resolver tests and the forms of versions 3 and 4', async () => {
  const project = projectWith(
    `class Flagging extends BettererFileTest {
      constructor(message) { super((paths, result) => paths.forEach((path) => result.addFile(path, '').addIssue(0, 0, message))); }
    }
    const resolver = new BettererFileResolver();
    show([resolver.cwd, regexp(/x/) instanceof BettererFileTest, regexp(/x/) instanceof Flagging, new Flagging('') instanceof Flagging]);
    export default {
      subclass: () => new Flagging('flagged').include('*.ts'),
      counted: () => new BettererResolverTest({ test: (run) => run.filePaths.length, constraint: smaller }).include('*.ts').exclude('b.ts'),
      four: new BettererFileTest(resolver, async (_, result) => {
        for (const path of await resolver.files()) result.addFile(path, '').addIssue(0, 0, 'four');
      }).include('*.ts'),
      three: new BettererFileTest(new BettererFileResolver(), (paths) =>
        Object.fromEntries(paths.map((filePath) => [filePath, [{ filePath, fileText: 'x', start: 0, end: 1, message: 'three' }]])),
      ).include('a.ts'),
    };`,
    { 'a.ts': 'x', 'b.ts': 'x' },
  );
  const run = await project.run();
  expect(shown(run)).toEqual([['.', true, false, true]]);
  expect(run.stdout).toMatch(
    /subclass .*: 2 issues\n.*counted .*: 1\n.*four .*: 2 issues\n.*three .*: 1 issue\n/,
  );
});

test('caches a file test by file, or all or nothing, and sees what it read', async () => {
  const project = projectWith(
    `const listing = (name) => new BettererFileTest((paths, _, resolver) => show([name, ...paths, resolver.read('rules.txt').text])).include('*.ts');
    export default { each: listing('each').cache(), all: listing('all').cache(api.BettererCacheStrategy.FilePaths) };`,
    { 'a.ts': 'a', 'b.ts': 'b', 'rules.txt': '1', 'package.json': {} },
  );
  const measured = async (files) => (
    project.write(files),
    shown(await project.run())
      .map((call) => call.join(' '))
      .sort()
  );
  await measured({});
  expect(await measured({})).toEqual([]);
  expect(await measured({ 'a.ts': 'A' })).toEqual(['all ./a.ts ./b.ts 1', 'each ./a.ts 1']);
  expect(await measured({ 'rules.txt': '2' })).toEqual(['all ./a.ts ./b.ts 2', 'each ./a.ts ./b.ts 2']);
});

test("uses a value test's serialiser, printer and differ, and gives it its run", async () => {
  const project = projectWith(
    `export const names = () => new BettererTest({
      test({ name, isNew, filePaths, expected }) {
        show([name, isNew, filePaths, expected && [...expected.value]]);
        return new Set(readFileSync('names', 'utf8'));
      },
      constraint: (result, expected) => result.size > expected.size ? api.BettererConstraintResult.worse : 'same',
      serialiser: { serialise: (set) => [...set], deserialise: (list) => new Set(list) },
      printer: async (list) => JSON.stringify(list, null, 1),
      async differ(expected, result) {
        await this.logger.warn('It grew.');
        return { diff: null, logs: [{ error: 'New: ' + [...result].filter((it) => !expected.has(it)) }] };
      },
    });`,
    { names: 'a', '.betterer.results': V2 },
  );
  expect(shown(await project.run())).toEqual([['names', true, null, null]]);
  expect(project.results).toContain('value: `[\n "a"\n]`');
  project.write({ names: 'ab' });
  const run = await project.run();
  expect(shown(run)).toEqual([['names', false, null, ['a']]]);
  expect(run).toMatchObject({ code: 1, stdout: expect.stringContaining('  New: b\n  It grew.') });
});

test('names the mistake in a custom test', async () => {
  const project = projectWith(`export default {
    noFunction: () => new BettererFileTest(),
    noText: () => new BettererFileTest((_, result) => result.addFile('a.ts')),
    noMessage: () => new BettererFileTest((_, result) => result.addFile('a.ts', '').addIssue(0, 1)),
    noConstraint: () => new BettererTest({ test: () => 1 }),
    details: { test() { throw new api.BettererError('Broke.', 'Because.', new Error('Deeper.')); }, constraint: smaller },
  };`);
  const { code, stdout } = await project.run();
  expect(code).toBe(2);
  for (const text of [
    'needs a function',
    'addFile() takes a path and a text',
    'addIssue() was given [ 0, 1 ]',
    'needs a "constraint"',
    'Broke.\n  Because.\n  Deeper.',
  ])
    expect(stdout).toContain(text);
});
