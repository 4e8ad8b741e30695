import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { expectOf, repositoryWith } from './support/branches.js';
import { config } from './support/configs.js';

const others = { toolchain: 'others' };
const STRICT = {
  compilerOptions: { strict: true, noEmit: true, types: [], lib: ['es5'], skipLibCheck: true },
};

test('finds a directive on a later line of a block comment, and a reason after a single dash', async () => {
  const repository = await repositoryWith(
    {
      '.betterer.cjs': config({
        types: '() => typescript()',
        biome: "() => biome({ 'suspicious/noDebugger': 'error' }).include('biome.js')",
        ox: "() => oxlint({ 'no-debugger': 'error' }).include('ox.js')",
      }),
      'tsconfig.json': STRICT,
      'a.ts': 'export {};\n',
      'biome.js': '',
      'ox.js': '',
    },
    others,
  );
  const biome = (why) => `/* Legacy.\n biome-ignore lint/suspicious/noDebugger: ${why} */\ndebugger;\n`;
  await expectOf(repository, [
    [
      'bare',
      {
        'a.ts': '/* Legacy.\n @ts-ignore */\nexport const half = (n) => n / 2;\n',
        'biome.js': biome('<explanation>'),
      },
      { hidden: ['types a.ts:3', 'biome biome.js:3'] },
    ],
    [
      'with reasons',
      { 'biome.js': biome('One'), 'ox.js': '// oxlint-disable-next-line no-debugger - Two\ndebugger;\n' },
      { reasons: ['One', 'Two'], measured: [] },
    ],
  ]);
});

test("the base's reason does not cover what an edit to its comment hides", async () => {
  const code = (rules, statement, why = 'Why') =>
    `export function stop(a) {\n  // eslint-disable-next-line ${rules} -- ${why}\n  ${statement}\n  return a;\n}\n`;
  const repository = await repositoryWith(
    {
      '.betterer.cjs': config({ lint: "() => eslint().include('*.js')" }),
      'eslint.config.mjs': "export default [{ rules: { 'no-debugger': 2, 'no-eval': 2 } }];",
      'a.js': code('no-debugger', 'debugger;'),
      'b.js': '/* eslint eqeqeq: 2 */\nexport const b = 1;\n',
      'c.js': 'debugger; // eslint-disable-line no-debugger -- Why\n',
    },
    { toolchain: 'newest' },
  );
  const both = 'debugger; eval(a);';
  await expectOf(repository, [
    [
      'another rule',
      { 'a.js': code('no-debugger, no-eval', both) },
      { hidden: ['lint a.js:3'], reasons: [] },
    ],
    ['another reason too', { 'a.js': code('no-debugger, no-eval', both, 'Both') }, { reasons: ['Both'] }],
    [
      'the whole file',
      { 'a.js': '/* eslint-disable -- Why */\nexport function stop(a) {\n  eval(a);\n}\n' },
      { hidden: ['lint a.js:3'] },
    ],
    ['put above its line', { 'c.js': '// eslint-disable-next-line no-debugger -- Why\ndebugger;\n' }, {}],
    [
      'a setting that is removed',
      { 'b.js': 'export const b = 1 == 2;\n' },
      { hidden: ['lint b.js:1'], causes: ['removing the comment "eslint eqeqeq: 2" from b.js'] },
    ],
  ]);
});

test("holds a component to the base's options", async () => {
  const component = (option, markup) =>
    `${option}\n<script setup lang="ts">\nconst a = 1;\n</script>\n<template>${markup}</template>\n`;
  const repository = await repositoryWith(
    {
      '.betterer.cjs': config({ vue: '() => vue()' }),
      'tsconfig.json': {
        compilerOptions: { ...STRICT.compilerOptions, lib: ['es2020'], module: 'preserve' },
      },
      'a.vue': component('', '{{ a }}'),
      'b.vue': component('<!-- @checkUnknownComponents true -->', '{{ a }}'),
    },
    others,
  );
  await expectOf(repository, [
    [
      'one is added and one removed',
      {
        'a.vue': component('<!-- @skipTemplateCodegen true -->', '{{ a.b }}'),
        'b.vue': component('', '<NoSuch />'),
      },
      { hidden: ['vue a.vue:5', 'vue b.vue:5'] },
    ],
  ]);
});

test("a local plugin of Biome's is part of the yardstick", async () => {
  const plugin = (name) =>
    `\`${name}($x)\` as $call where { register_diagnostic(span=$call, message="No") }\n`;
  const repository = await repositoryWith(
    {
      '.betterer.cjs': config({ biome: "() => biome().include('src/*.js')" }),
      'biome.json': { plugins: ['./src/lint/calls.grit'] },
      'src/lint/calls.grit': plugin('track'),
      'src/a.js': 'export {};\n',
    },
    others,
  );
  await expectOf(repository, [
    [
      'it matches nothing',
      { 'src/lint/calls.grit': plugin('never'), 'src/a.js': 'track(1);\n' },
      { hidden: ['biome src/a.js:1'], causes: ['editing src/lint/calls.grit'] },
    ],
  ]);
});

test("oxlint's suppressions file hides nothing from its test, and is guarded for a command", async () => {
  const repository = await repositoryWith(
    {
      '.betterer.cjs': config({
        ox: "() => oxlint({}, { flags: ['-c', 'lint.json'] }).include('src/*.js')",
        command: "() => command(['oxlint', '-D', 'no-eval', '-f', 'unix', 'lib'], { format: 'unix' })",
      }),
      'lint.json': { rules: { 'no-debugger': 'error' } },
      '.eslintignore': 'src/ignored.js\n',
      'oxlint-suppressions.json': { 'lib/old.js': { 'no-eval': { count: 1 } } },
      'src/ignored.js': 'debugger;\n',
      'src/a.js': 'run();\n',
      'lib/old.js': 'eval(code);\n',
    },
    others,
  );
  const { project, run, guard } = repository;
  const oxlint = (...args) =>
    execFileSync(process.execPath, ['node_modules/oxlint/bin/oxlint', ...args], { cwd: project.root });
  const countNow = async () => (await run({ mode: 'ci' })).tests[0];

  await repository.branch({ 'src/a.js': 'debugger;\n' }, { update: false });
  oxlint('-c', 'lint.json', '--suppress-all', 'src');
  expect(project.read('oxlint-suppressions.json')).toContain('src/a.js');
  expect(await countNow()).toMatchObject({
    status: 'worse',
    now: 1,
    notices: [expect.stringContaining('oxlint-suppressions.json count too')],
  });
  project.write({ 'src/a.js': 'run();\n' });
  expect(await countNow()).toMatchObject({ status: 'same', now: 0, notices: [] });

  await repository.branch({ 'lib/new.js': 'eval(code);\n' }, { update: false });
  oxlint('-D', 'no-eval', '--suppress-all', 'lib');
  expect(await guard()).toMatchObject({ exitCode: 1, causes: ['editing oxlint-suppressions.json'] });
  await expectOf(repository, [
    ['pruned', { 'lib/old.js': 'run();\n', 'oxlint-suppressions.json': {} }, { measured: [] }],
  ]);
});
