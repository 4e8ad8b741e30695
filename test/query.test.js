import { expect, test } from 'vitest';
import { createProject } from './support/project.js';

const files = {
  'src/a (1).ts': 'let a: any;\nlist.asMutable(\n) as any;',
  'src/b.css': 'a { color: red }',
  'lib/c.tsx': 'const c = <p>{d as any}</p>;',
  'ignored.ts': 'let e: any;',
  'node_modules/f/index.ts': 'let f: any;',
  '.gitignore': 'ignored.ts',
};

test.each([
  [['AnyKeyword'], 'lib/c.tsx:1:20  any\nsrc/a (1).ts:1:8  any\nsrc/a (1).ts:3:6  any\n'],
  [['AnyKeyword', '--count', '**/*.{ts,tsx}', '!lib'], '2\n'],
  [['AnyKeyword', '../lib', { cwd: 'src' }], '../lib/c.tsx:1:20  any\n'],
  [['--pattern', '$X.asMutable()', 'src'], 'src/a (1).ts:2:1  list.asMutable( …\n'],
  [['--pattern', 'color: $C', '**/*.css'], 'src/b.css:1:5  color: red\n'],
  [['--pattern', 'nothing()'], ''],
  [
    ['--ast', '--code', 'f(1)'],
    `code.tsx:1:1  f(1)
  SourceFile
    statements: ExpressionStatement
      expression: CallExpression
        expression: Identifier  f
        arguments: NumericLiteral  1
    endOfFileToken: EndOfFileToken\n`,
  ],
  [
    ['--ast', '--pattern', 'top: $A', '--code', 'a { top: auto }', '--ext', 'css'],
    'code.css:1:5  top: auto\n  declaration\n    property_name  top\n    plain_value  auto\n',
  ],
])('query %j', async (args, stdout) => {
  const project = createProject(files);
  expect(await project.run('query', ...args)).toMatchObject({ code: 0, stdout });
  expect(project.exists('.betterer.results')).toBe(false);
});

test('--json gives spans and captures, and a file that does not parse is named apart from them', async () => {
  const project = createProject({ ...files, 'src/broken.ts': 'let a = ;' });
  const { code, stdout, stderr } = await project.run('query', '--json', '--pattern', '$X.asMutable()');
  const span = { line: 2, column: 1, endLine: 3, endColumn: 2 };
  expect(JSON.parse(stdout)).toEqual([
    { path: 'src/a (1).ts', ...span, text: 'list.asMutable(\n)', captures: { X: 'list' } },
  ]);
  expect(stderr).toContain('src/broken.ts:1:9 does not parse');
  expect(code).toBe(0);
});

test.each(['--ast', '--json'])('control characters do not reach the terminal with %s', async (flag) => {
  const project = createProject({ 'a\x1b[2J.ts': 'f("shown\x1b]0;title\x07\x9b2J\u202e"); let a = ;' });
  const { output } = await project.run('query', 'StringLiteral', flag);
  expect(output).toContain('shown');
  expect([...output].filter((character) => '\x1b\x07\x9b\u202e'.includes(character))).toEqual([]);
});

test.each([
  [[], 'needs a selector'],
  [['AnyKeywrd'], '"AnyKeywrd" is not a node kind'],
  [['--pattern', 'f('], '"f(" does not parse'],
  [['--pattern', 'f()', 'nowhere/**'], 'no file that a pattern can search in nowhere/**'],
  [['Block', '--code', '{}', 'src'], 'not both'],
  [['Block', '--ext', 'js'], 'goes with --code'],
])('query %j is exit 2', async (args, message) => {
  const { code, stdout, stderr } = await createProject(files).run('query', ...args);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain(message);
});
