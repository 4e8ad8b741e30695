import { expect, test } from 'vitest';
import { repositoryWith } from './support/branches.js';
import { config } from './support/configs.js';

const compilerOptions = { noEmit: true, types: [], lib: ['es5'], module: 'preserve', skipLibCheck: true };
const TSCONFIG = { compilerOptions: { ...compilerOptions, paths: { '~/*': ['./*'] } } };
const STRICT = "() => typescript('tsconfig.json', { strict: true })";
const FORBIDDING = `${STRICT}.forbidSilencing()`;

const FIND = `import type { User } from './user';
export declare function find(id: string): User | undefined;
`;
const NAME = `import { find } from './find';
import { loose, must, force } from './helpers';
export function nameOf(id: string) {
  return find(id).name;
}
`;
const FILES = {
  '.betterer.cjs': config({ types: FORBIDDING }),
  'tsconfig.json': TSCONFIG,
  'user.ts': 'export interface User {\n  name: string;\n  home?: { town: string };\n}\n',
  'find.ts': FIND,
  'name.ts': NAME,
  'double.ts': 'export const double = (n) => n * 2;\n',
  'town.ts':
    "import type { User } from './user';\nexport function townOf(user: User) {\n  const { home } = user;\n  return home.town;\n}\n",
  'age.ts': "import type { User } from './user';\nexport const ageOf = (user: User) => user.age;\n",
  'card.ts': 'export function card({ title, data }) {\n  return [title, data];\n}\n',
  'box.ts': 'export class Box {\n  size: number;\n}\n',
  'list.ts': 'const seen = [];\nexport const all = () => seen;\n',
  'module.ts': "export { pad } from 'left-pad';\n",
  'sum.ts': 'export const sum = (a, b) => a + b;\n',
  'call.ts': 'export const call = (back) => back(1);\n',
  'parsed.ts': "export const ids = JSON.parse('[]').map((it) => it.id);\n",
  'rows.ts': `declare function all(): object[];
export const row = () => all()[0];
export function sizes() {
  const [rows] = [all()];
  return rows.map((row) => {
    return row.size;
  });
}
`,
  'back.ts': 'export type Back = (value) => void;\n',
  'barrel.ts': "export { type Other as Some } from './other';\n",
  'other.ts': "import type { Loose } from './helpers';\nexport type Other = Loose;\n",
  // Only the changed files and the declaration files are read to tell what is `any`.
  'clock.ts': 'interface Performance {\n  now(): number;\n}\n',
  'globals.d.ts': 'type Todo = any;\ndeclare function require(name: string): any;\n',
  'helpers.ts': `export type Loose = any;
export const loose = (value: unknown): any => value;
export const force = <T>(value: T | undefined) => value as T;
export function must<T>(value: T | undefined): T {
  if (!value) throw new Error();
  return value;
}
`,
};

const swap = (path, from, to) => ({ [path]: FILES[path].replace(from, to) });
const name = (to) => swap('name.ts', 'return find(id).name', to);
const parsed = (type) => swap('parsed.ts', "JSON.parse('[]')", `(JSON.parse('[]') as ${type})`);
const call = (type) => swap('call.ts', '(back)', `(back: ${type})`);
/** `home.town` after a call of this function. */
const town = (check, code) => ({
  'town.ts': `${FILES['town.ts'].replace('return', `${code}\n  return`)}function ${check}\n`,
});
const double = (type, lead = '') => ({
  'double.ts': `${lead}export const double = (n: ${type}) => n * 2;\n`,
});

/** What the guard says of uncommitted changes, as the hook asks it. */
async function judge({ project, run }, changes) {
  project.git('reset', '--quiet', '--hard');
  project.git('clean', '--quiet', '--force');
  project.write(changes);
  const { exitCode, base, tests } = await run({
    mode: 'ci',
    allowBetter: true,
    base: 'main',
    guard: true,
    skipsBlame: true,
  });
  const describe = ({ issue, cause, escapes, failure }) =>
    failure?.message ??
    `${issue.path.split('/').at(-1)}:${issue.line} ${escapes ? 'silenced' : 'hidden'} by ${cause}`;
  const [{ fixed }] = tests;
  return {
    exitCode,
    found: base.guard.hidden.map(describe),
    measured: base.guard.measured,
    fixed: fixed.length,
  };
}

async function expectFound(repository, rows) {
  for (const [changes, ...found] of rows)
    expect
      .soft(await judge(repository, changes), JSON.stringify(changes))
      .toMatchObject({ exitCode: 1, found });
}

test('a recorded error that goes away through a new escape is silenced', async () => {
  const by = (issue, text, place = issue) => `${issue} silenced by "${text}" at ${place}`;
  await expectFound(await repositoryWith(FILES, { toolchain: 'others' }), [
    [
      {
        ...double('any'),
        ...name('return find(id)!.name'),
        ...swap('box.ts', 'size', 'size!'),
        ...swap('age.ts', 'user.age', '(user as any).age'),
      },
      by('age.ts:2', 'user as any'),
      by('box.ts:2', 'size!'),
      by('double.ts:1', 'n: any'),
      by('name.ts:4', 'find(id)!'),
    ],
    [
      {
        ...double('Todo'),
        ...name('return (find(id) as any).name'),
        ...swap('list.ts', '[]', '[] as any[]'),
      },
      by('double.ts:1', 'n: Todo'),
      by('list.ts:1', '[] as any[]'),
      by('list.ts:2', '[] as any[]', 'list.ts:1'),
      by('name.ts:4', 'find(id) as any'),
    ],
    [
      // The import goes with the type, and the cast beside the issue is not its cause.
      {
        'find.ts': 'export declare function find(id: string): any;\n',
        ...name('const key = id as string;\n  return find(id).name'),
      },
      by('name.ts:5', 'export declare function find(id: string): any', 'find.ts:1'),
    ],
    [
      {
        ...double('Any', "import type { Some as Any } from '~/barrel';\n"),
        ...name('const user = find(id)!;\n  return user.name'),
      },
      by('double.ts:2', 'n: Any'),
      by('name.ts:5', 'find(id)!', 'name.ts:4'),
    ],
    [
      {
        ...double('ReturnType<typeof JSON.parse>'),
        ...name('const user: any = find(id);\n  return user.name'),
      },
      by('double.ts:1', 'n: ReturnType<typeof JSON.parse>'),
      by('name.ts:5', 'user: any', 'name.ts:4'),
    ],
    [
      {
        ...name('return loose(find(id)).name'),
        ...swap('card.ts', '})', '}: { title: string; data: any })'),
      },
      by('card.ts:1', 'data: any'),
      by('name.ts:4', 'loose(find(id))'),
    ],
    [
      {
        ...name('return force(find(id)).name'),
        ...swap('user.ts', '{ town: string };', 'any;\n  [key: string]: any;'),
      },
      by('age.ts:2', '[key: string]: any', 'user.ts:4'),
      by('name.ts:4', 'force(find(id))'),
      by('town.ts:4', 'home?: any', 'user.ts:3'),
    ],
    [
      {
        ...name('return (<{ name: string }>(<unknown>find(id))).name'),
        'shims.d.ts': "declare module 'left-pad';\n",
      },
      by('module.ts:1', "declare module 'left-pad'", 'shims.d.ts:1'),
      by('name.ts:4', '<unknown>find(id)'),
    ],
    [
      { 'user.ts': 'export type User = any;\n' },
      ...['age.ts:2', 'name.ts:4', 'town.ts:4'].map((issue) =>
        by(issue, 'export type User = any', 'user.ts:1'),
      ),
    ],
    [{ ...double('any'), '.betterer.cjs': config({ types: STRICT }) }, by('double.ts:1', 'n: any')],
    [
      { 'double.ts': `// @ts-ignore\n${FILES['double.ts']}` },
      'double.ts:2 hidden by the comment "@ts-ignore" at double.ts:1',
    ],
    [
      { 'double.ts': null, 'double.js': FILES['double.ts'] },
      'double.js:1 hidden by moving double.ts to double.js, where it is not checked',
    ],
    [
      {
        ...call('Function'),
        ...town('sure(it: unknown): asserts it {}', 'sure(home);'),
        'module.ts': "export const { pad } = require('left-pad');\n",
      },
      by('call.ts:1', 'back: Function'),
      by('module.ts:1', "require('left-pad')"),
      by('town.ts:5', 'function sure(it: unknown): asserts it', 'town.ts:7'),
    ],
    [
      {
        ...call('(...all: any[]) => any'),
        ...town('has(it: unknown): it is {} { return true; }', 'if (!has(home)) return;'),
      },
      by('call.ts:1', 'back: (...all: any[]) => any'),
      by('town.ts:5', 'function has(it: unknown): it is {}', 'town.ts:7'),
    ],
    [parsed('any[]'), by('parsed.ts:1', "JSON.parse('[]') as any[]")],
    [
      // The name in the issue's line is a parameter, and not the function above.
      {
        'rows.ts': FILES['rows.ts']
          .replace('[0]', '[0] as Date')
          .replace('[all()]', '[all()] as { size: 1 }[][]'),
      },
      by('rows.ts:6', '[all()] as { size: 1 }[][]', 'rows.ts:4'),
    ],
    [swap('back.ts', 'value', 'value: any'), by('back.ts:1', 'value: any')],
    [swap('sum.ts', '(a,', '(a: any,'), by('sum.ts:1', 'a: any')],
    [swap('box.ts', 'size', 'declare size'), by('box.ts:2', 'declare size')],
    [
      { 'tsconfig.json': { ...TSCONFIG, exclude: ['double.ts'] } },
      'double.ts:1 hidden by editing tsconfig.json',
    ],
  ]);
});

test('a real fix passes, and is measured again only beside a new escape', async () => {
  const repository = await repositoryWith(FILES, { toolchain: 'others' });
  const rows = [
    [{ ...double('number'), ...name('return find(id)?.name') }, 2, []],
    [{ ...double('Count', 'type Count = number;\n'), ...name('return must(find(id)).name') }, 2, []],
    [swap('list.ts', '[]', '[] as string[]'), 2, []],
    [double('Time', "type Time = ReturnType<Performance['now']>;\n"), 1, []],
    [parsed('{ id: string }[]'), 1, ['types']],
    [
      {
        ...call('(n: number) => void'),
        ...town('sure(it: unknown): asserts it { if (!it) throw new Error(); }', 'sure(home);'),
      },
      2,
      [],
    ],
    [{ 'double.ts': 'export const double = (n: { size: any }) => n.size * 2;\n' }, 1, ['types']],
    [{ 'new.ts': 'export const odd = (n: any) => n!.a as string;\n' }, 0, []],
    [
      {
        ...double('number'),
        'helpers.ts': null,
        'moved.ts': FILES['helpers.ts'],
        ...swap('name.ts', 'helpers', 'moved'),
        ...swap('other.ts', 'helpers', 'moved'),
      },
      1,
      [],
    ],
    [name('return find(id)?.name ?? (id as any).name + find(`${id}.`)!.name'), 1, ['types']],
    [
      swap('town.ts', 'return home.town', 'if (!home) return;\n  return home.town + (home as any).zip'),
      1,
      ['types'],
    ],
    [
      {
        'name.ts': `${NAME.replace(').name', ')?.name')}export function first(id: string) {\n  const all = [find(id)!.name];\n  return all;\n}\n`,
      },
      1,
      ['types'],
    ],
  ];
  for (const [changes, fixed, measured] of rows)
    expect
      .soft(await judge(repository, changes), JSON.stringify(changes))
      .toEqual({ exitCode: 0, found: [], fixed, measured });
});

test('of two rows of one rule, the one that is not silenced is listed as fixed', async () => {
  const { branch, run } = await repositoryWith(FILES, { toolchain: 'newest' });
  await branch(swap('sum.ts', '(a, b)', '(a: number, b: any)'));
  const { base } = await run({ mode: 'ci', base: 'main', guard: true });
  expect(base.changes).toMatchObject([{ silenced: 1, fixed: [{ message: expect.stringContaining("'a'") }] }]);
});

test('the command names the issue, the escape and the ways out, and takes a reason', async () => {
  const { project, branch } = await repositoryWith(FILES, { toolchain: 'newest' });
  await branch(double('any'));
  const guard = ['ci', '--base', 'main', '--guard'];
  const failed = await project.run(...guard);
  expect(failed.code).toBe(1);
  expect(failed.output).toMatch(/types: silenced by "n: any" at double.ts:1\n.*double.ts:1:24 +TS7006/);
  expect(failed.output).toMatch(/a real type or a check.*betterer accept --base main --reason/);

  expect((await project.run('accept', '--base', 'main', '--reason', 'It takes anything')).code).toBe(0);
  const accepted = await project.run(...guard, '-R', 'json');
  expect(accepted.code).toBe(0);
  expect(JSON.parse(accepted.stdout).base.guard.hidden).toMatchObject([
    {
      silenced: true,
      reason: 'It takes anything',
      escapes: [{ path: 'double.ts', line: 1, text: 'n: any' }],
    },
  ]);
});

test('the hook sends an assistant back with the issue, the escape and the ways out', async () => {
  const { project } = await repositoryWith({ ...FILES, '../tmp/.keep': '' }, { toolchain: 'newest' });
  project.write(double('any'));
  const { child, ended } = project.start('hook', { env: { TMPDIR: project.path('../tmp') } });
  child.stdin.end(JSON.stringify({ hook_event_name: 'Stop', session_id: 'one' }));
  const { decision, reason } = JSON.parse((await ended).stdout);
  expect(decision).toBe('block');
  expect(reason).toMatch(/double.ts:1 Parameter 'n' .*\(TS7006\) \[silenced by "n: any" at double.ts:1\]/);
  expect(reason).toMatch(
    /a real type or a check.*tell the person, who can run: betterer accept --base \w+ --reason/,
  );
});

test('without the method an escape passes, and a test that has no types refuses it', async () => {
  const repository = await repositoryWith(
    { ...FILES, '.betterer.cjs': config({ types: STRICT }) },
    { toolchain: 'newest' },
  );
  expect(await judge(repository, double('any'))).toEqual({ exitCode: 0, found: [], fixed: 1, measured: [] });
  repository.project.write({ '.betterer.cjs': config({ hacks: '() => regexp(/HACK/).forbidSilencing()' }) });
  expect(await repository.project.run()).toMatchObject({
    code: 2,
    output: expect.stringContaining('is for type tests'),
  });
});

test("JavaScript's escapes are in its comments, and Betterer's record serves too", async () => {
  const code = (type, user) =>
    `/** @param ${type}n */\nexport const double = (n) => n * 2;\n/** @param {{ name: string }} [user] */\nexport const nameOf = (user) => ${user}.name;\n`;
  const files = {
    '.betterer.cjs': config({ types: FORBIDDING }),
    '.betterer.results': '// BETTERER RESULTS V2.\n',
    'tsconfig.json': { compilerOptions: { ...compilerOptions, checkJs: true, allowJs: true } },
    'a.js': code('', 'user'),
  };
  await expectFound(await repositoryWith(files, { toolchain: 'others' }), [
    [
      { 'a.js': code('{*} ', '/** @type {any} */ (user)') },
      'a.js:2 silenced by "@param {*}" at a.js:1',
      'a.js:4 silenced by "/** @type {any} */ (user)" at a.js:4',
    ],
  ]);
});

const script = (type) =>
  `const user = JSON.parse('') as { name: string } | undefined;\nconst twice = (n${type}) => n * 2;\n`;
const angular = (type, user) => `import { Component } from '@angular/core';
@Component({ selector: 'a-b', template: \`{{ ${user}.name }}\` })
export class A { user?: { name: string }; twice(n${type}) { return n; } }
`;

test.each([
  [
    'vue',
    'others',
    'a.vue',
    (type, user) =>
      `<script setup lang="ts">\n${script(type)}</script>\n<template>{{ ${user}.name }}</template>\n`,
    '(user as any)',
  ],
  [
    'svelte',
    'others',
    'a.svelte',
    (type, user) => `<script lang="ts">\n${script(type)}</script>\n{twice(1)} {${user}.name}\n`,
    'user!',
  ],
  ['angular', 'angular', 'a.ts', angular, '$any(user)'],
])('%s() finds escapes in scripts and in markup', async (tool, toolchain, path, component, escape) => {
  const repository = await repositoryWith(
    {
      '.betterer.cjs': config({
        types: `() => require('betterest').${tool}({ strict: true }).forbidSilencing()`,
      }),
      'tsconfig.json': {
        compilerOptions: { ...compilerOptions, lib: ['es2022', 'dom'], target: 'es2022' },
        angularCompilerOptions: { strictTemplates: true },
      },
      [path]: component('', 'user'),
    },
    { toolchain },
  );
  const { found } = await judge(repository, { [path]: component(': any', escape) });
  expect(found.map((text) => /silenced by "(.*)"/.exec(text)?.[1]).sort()).toEqual([escape, 'n: any'].sort());
});

test('two kinds of checker in one project name an escape once each', async () => {
  const repository = await repositoryWith(
    {
      '.betterer.cjs': config({
        plain: FORBIDDING,
        components: "() => require('betterest').vue({ strict: true }).forbidSilencing()",
      }),
      'tsconfig.json': TSCONFIG,
      'double.ts': FILES['double.ts'],
    },
    { toolchain: 'others' },
  );
  const { found } = await judge(repository, { 'double.ts': 'export const double = (n: any) => n * 2;\n' });
  expect(found.map((text) => /silenced by .*/.exec(text)?.[0])).toEqual(
    Array(2).fill('silenced by "n: any" at double.ts:1'),
  );
});
