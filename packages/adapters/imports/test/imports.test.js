import { cpSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { measurer } from '../../../../test/support/measure.js';
import { createProject, repository } from '../../../../test/support/project.js';
import { boundaries, cycles } from '../src/index.js';

const measure = async (files, check) => (await measurer(createProject(files))(check))[0];
const linesOf = ({ places }) => places.map((place) => place.replace(/:\d+$/, ''));

test.each([
  ["import './a';", true, true],
  ["export * from './a';", true, true],
  ["export const load = () => require('./a');", true, true],
  ["import type { A } from './a';", false, true],
  ["import { A } from './a'; let a: A;", false, true],
  ["export const load = () => import('./a');", false, false],
  ["// import './a';", false, false],
])('%s closes a cycle at run time: %s, and with types: %s', async (code, ...closes) => {
  const files = {
    'a.ts': "import './b'; import './leaf'; export class A {}",
    'b.ts': code,
    'leaf.ts': '',
    'main.ts': "import './a';",
  };
  const answers = await measurer(createProject(files))(cycles(), cycles({ types: true }));
  expect(answers.map(linesOf)).toEqual(closes.map((does) => (does ? ['a.ts:1', 'b.ts:1'] : [])));
});

test('a cycle may be one file, or pass through components and files that the test leaves out', async () => {
  const files = {
    'src/self.js': "import './self.js';",
    'src/Card.vue': "<script setup>\nimport '../other/b';\n</script>",
    'other/b.js': "import '../src/Card.vue';",
  };
  expect((await measure(files, cycles().include('src/**'))).places).toEqual([
    'src/Card.vue:2:8',
    'src/self.js:1:8',
  ]);
});

test('an import that leads nowhere is named, and holds the issues of the cycle that it may close', async () => {
  const files = {
    'a.js': "import './b';",
    'b.js': "import '@/a';",
    'c.js': "import './gone'; require(name);",
  };
  const { findings, notices, evidence } = await measure(files, cycles());
  expect(findings).toEqual([]);
  expect(notices).toEqual([
    'Not followed, as they cannot be resolved: ./gone in c.js, @/a in b.js, name in c.js.',
  ]);
  expect(evidence.map(({ paths: [path] }) => path.slice(-4))).toEqual(['a.js', 'b.js']);
});

test('a package of the project that is not linked holds the issues of the cycle that it may close', async () => {
  const files = {
    'one/package.json': { name: '@acme/first' },
    'one/main.js': "import '../two/other.js';",
    'two/other.js': "import '@acme/first';",
  };
  const { findings, evidence } = await measure(files, cycles());
  expect(findings).toEqual([]);
  expect(evidence.map(({ paths: [path] }) => path.split('/').at(-1))).toEqual(['main.js', 'other.js']);
});

test('a file that does not parse is an issue, and holds those of its cycle', async () => {
  const answer = await measure({ 'a.js': "import './b';", 'b.js': "import './a'; const = ;" }, cycles());
  expect(answer.places).toEqual(['b.js:1:21 parse-error']);
  expect(answer.evidence.map(({ paths: [path] }) => path.slice(-4))).toEqual(['a.js', 'b.js']);
});

test.each([
  ["import 'ui';", 'CHECKOUT_NOT_READY'],
  ["import './generated/api';", 'CHECKOUT_NOT_READY'],
  ["import 'lodash';", undefined],
])('%s, which the checkout lacks, gives the error %s', async (code, expected) => {
  const files = {
    'package.json': { workspaces: ['ui'], dependencies: { ui: '*', lodash: '*' } },
    ...{ 'ui/package.json': { name: 'ui' }, '.gitignore': 'generated', 'a.js': code },
  };
  expect((await measure(files, cycles())).code).toBe(expected);
});

test('a folder in a boundary is not taken for the package of the same name', async () => {
  const files = { 'ui/a.js': "import 'domain';\nimport '../domain/b';", 'domain/b.js': '' };
  expect(linesOf(await measure(files, boundaries([{ from: 'ui', to: 'domain/**' }])))).toEqual(['ui/a.js:2']);
});

const IMPORTS = [
  "import '../db/query';",
  "import type { Row } from '../db/types';",
  "import('../db/query.js');",
  "import 'lodash/get';",
  "import 'lodash-es';",
  "require('node:fs');",
  "import '@acme/api';",
  "import '../api/index';",
  "import './own';",
];

test.each([
  { to: 'db/**', lines: [1, 2, 3] },
  { to: 'db', lines: [1, 2, 3] },
  { to: ['db/**', '!db/types.ts'], lines: [1, 3] },
  { to: 'lodash', lines: [4] },
  { to: ['lodash*', '!lodash/get'], lines: [5] },
  { to: 'lodash*', lines: [4, 5] },
  { to: 'fs', lines: [6] },
  { to: 'node:*', lines: [6] },
  { to: '@acme/*', lines: [7, 8] },
  { to: 'api/**', lines: [7, 8] },
  { to: ['**', '!ui/**'], lines: [1, 2, 3, 7, 8] },
  { from: ['ui/**', '!ui/page.ts'], to: 'db/**', lines: [] },
])('a boundary to $to is crossed on lines $lines', async ({ from = 'ui/**', to, lines }) => {
  const project = createProject({
    ...{
      'ui/page.ts': IMPORTS.join('\n'),
      'ui/own.ts': '',
      'db/query.ts': "import './types';",
      'db/types.ts': '',
    },
    ...{ 'api/package.json': { name: '@acme/api' }, 'api/index.ts': '', 'node_modules/@acme/.keep': '' },
    ...{ 'node_modules/lodash/get.js': '', 'node_modules/lodash-es/index.js': '' },
  });
  symlinkSync(project.path('api'), project.path('node_modules/@acme/api'), 'junction');
  const [answer] = await measurer(project)(boundaries([{ from, to }]));
  expect(linesOf(answer)).toEqual(lines.map((line) => `ui/page.ts:${line}`));
  expect(answer.notices).toEqual([]);
});

test('a glob that matches nothing is named', async () => {
  const rules = [{ from: 'iu/**', to: ['db/**', 'bd/**', 'fs'] }];
  const { notices } = await measure({ 'ui/a.js': '', 'db/b.js': '' }, boundaries(rules));
  expect(notices.map((it) => it.split(', ').at(-1))).toEqual([
    'iu/** matches nothing.',
    'bd/** matches nothing.',
  ]);
});

test.each([
  () => cycles({ type: true }),
  () => cycles('src/**'),
  () => boundaries({ from: 'a', to: 'b' }),
  () => boundaries([]),
  () => boundaries([null]),
  () => boundaries([{ from: 'a' }]),
  () => boundaries([{ from: 'a', to: '!b' }]),
  () => boundaries([{ from: /a/, to: 'b' }]),
  () => boundaries([{ from: 'a', to: 'b', except: 'c' }]),
])('%s is refused', (build) => {
  expect(build).toThrow(expect.objectContaining({ code: 'CONFIG_INVALID' }));
});

test('rxjs 7.8.2 has cycles only through types, and 14 imports of operators by observables', async () => {
  const project = createProject({ 'tsconfig.json': {} });
  cpSync(`${repository}/test/toolchains/angular/node_modules/rxjs/src`, project.path('src'), {
    recursive: true,
  });
  const [atRunTime, withTypes] = await measurer(project)(cycles(), cycles({ types: true }));
  expect(atRunTime.places).toEqual([]);
  expect(withTypes.places).toHaveLength(30);
  expect(new Set(withTypes.findings.map(({ path }) => path)).size).toBe(10 + 2 + 2 + 2);
  const rule = { from: 'src/internal/observable/**', to: 'src/internal/operators/**' };
  expect((await measurer(project)(boundaries([rule])))[0].places).toHaveLength(14);
});
