import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProject, repository } from './support/project.js';

const recipes = join(repository, 'examples/recipes');

/** A copy of a recipe, with its first results recorded. */
async function start(name, options) {
  const project = createProject({ 'package.json': {}, 'node_modules/.keep': '' }, options);
  cpSync(join(recipes, name), project.root, { recursive: true });
  const first = await project.run();
  expect(first.code, first.output).toBe(0);
  return { project, first };
}

test.each([
  {
    name: 'banned-function',
    added: { 'src/new.js': 'asMutable();\nexport const b = a.b.asMutable();' },
    shown: ['src/new.js:2:18', 'Use thaw(a.b).'],
  },
  {
    name: 'long-parameter-lists',
    added: { 'src/new.ts': 'class A {\n  constructor(a, b, c, d, e) {}\n}' },
    shown: ['src/new.ts:2:3'],
  },
  {
    name: 'wrapped-storage',
    added: { 'src/new.ts': "window['localStorage'].clear();" },
    shown: ['src/new.ts:1:8', 'Use load() and save()'],
  },
  {
    name: 'apex',
    toolchain: 'others',
    added: { 'src/New.cls': '\npublic class Refunds {}' },
    shown: ['src/New.cls:2:8', 'Refunds has no sharing mode.'],
  },
])('$name records one issue, and catches the next', async ({ name, toolchain, added, shown }) => {
  const { project, first } = await start(name, { toolchain });
  expect(first.output).toMatch(/\b1 issue\b/);
  project.write(added);
  const { code, output } = await project.run('ci');
  for (const text of shown) expect(output).toContain(text);
  expect(code).toBe(1);
});

test('run-time-count follows the calls that the suite makes, and refuses a failing suite', async () => {
  const { project } = await start('run-time-count');
  const suite = project.read('src/prices.test.mjs');
  project.write({ 'src/prices.test.mjs': suite.replace('100]', "'1']") });
  expect(await project.run()).toMatchObject({ code: 1, output: expect.stringMatching(/2\D+3|3\D+2/) });
  project.write({ 'src/prices.test.mjs': suite.replace("'1.50'", '0') });
  expect((await project.run()).code).toBe(2);
});

const withoutEmail = { 'src/account.ts': 'export interface Account {\n  id: string;\n}\n' };
const emailIssue = /src\/customer\.ts:5:3.*No interface of Customer has "email"/s;

test('undeclared-properties: the cache and a run on one file see the interface change', async () => {
  const { project, first } = await start('undeclared-properties');
  expect(first.output).toMatch(/\b1 issue\b/);
  const config = project.read('.betterer.ts');
  project.write({ '.betterer.ts': config.replace('const trees', "console.log('measuring'); const trees") });
  const account = project.read('src/account.ts');
  for (const args of [[], ['src/account.ts'], ['src/customer.ts']]) {
    project.write({ 'src/account.ts': account });
    expect((await project.run()).code).toBe(0);
    expect((await project.run()).output).not.toContain('measuring');
    project.write(withoutEmail);
    const { code, output } = await project.run(...args);
    expect(output).toContain('measuring');
    expect(output).toMatch(emailIssue);
    expect(code).toBe(1);
  }
});

test('undeclared-properties: watch sees the interface change', async () => {
  const { project } = await start('undeclared-properties');
  const watch = project.start('watch');
  await watch.waitFor('stayed the same');
  project.write(withoutEmail);
  expect(await watch.waitFor(emailIssue)).toContain('got worse');
  watch.child.kill('SIGINT');
  await watch.ended;
});

test('the manual links to each recipe', () => {
  const page = readFileSync(join(repository, 'docs/extending.md'), 'utf8');
  for (const name of readdirSync(recipes)) {
    expect(page).toContain(`(../examples/recipes/${name}/.betterer.ts)`);
  }
});
