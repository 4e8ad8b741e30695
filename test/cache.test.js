import { cpSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { config } from './support/configs.js';
import { createProject } from './support/project.js';
import { runIn } from './support/runs.js';
import { BASE_RECORD, expectCachedAsCold, foundIn, inSteps } from './support/soundness.js';

const tsconfig = (strict) => ({ compilerOptions: { strict, types: [], lib: ['es2015'] }, include: ['src'] });
const rules = (name) => `export const rules = { '${name}': 'error' };`;
const tests = (word) =>
  config({
    word: `regexp(/${word}/).include('src/**')`,
    any: "tsquery('AnyKeyword').include('src/**')",
    lint: "eslint().include('src/*.js')",
    types: "typescript('./tsconfig.json')",
  });

const TOOLS_PROJECT = {
  '.betterer.cjs': tests('HACK'),
  'tsconfig.json': tsconfig(false),
  'eslint.config.mjs': "import { rules } from './rules.mjs';\nexport default [{ rules }];",
  'rules.mjs': rules('no-var'),
  'src/a.ts': 'export const size = 1; // HACK\n',
  'src/b.ts':
    "import { size } from './a';\nexport const total: number = size;\nexport const id = (x) => x as any;\n",
  'src/c.js': 'var a = 1;\ndebugger;\n',
  'src/d.ts': 'export const next = version + 1;\n',
};

/** Notes in loaded.txt each compiler or linter that a run loads or starts. */
const SPY = `
  const note = (name) => require('fs').appendFileSync(__dirname + '/../loaded.txt', name + '\\n');
  process.on('exit', () => Object.keys(require.cache).filter((path) => /node_modules.(typescript|eslint|@ast-grep)/.test(path)).forEach(note));
  const processes = require('child_process');
  const { spawn } = processes;
  processes.spawn = (program, ...rest) => (program === process.execPath || note(program), spawn(program, ...rest));
  const { fork } = processes;
  processes.fork = (...args) => (note('worker'), fork(...args));
`;

async function loadedBy(project, ...args) {
  project.write({ '../spy/spy.cjs': SPY, '../loaded.txt': '' });
  const run = await project.run(...args, {
    env: { NODE_OPTIONS: `--require ${project.path('../spy/spy.cjs')}` },
  });
  expect(run.code).toBe(0);
  return project.read('../loaded.txt');
}

test('with nothing changed no tool is loaded, in another checkout too; a small run starts no worker', async () => {
  const project = createProject(TOOLS_PROJECT, { toolchain: 'middle' });
  const cold = await loadedBy(project);
  expect(cold).toMatch(/typescript/);
  expect(cold).not.toMatch(/^worker/m);
  expect(await loadedBy(project)).toBe('');
  expect(await loadedBy(project, 'ci')).not.toBe('');
  expect(await loadedBy(project, '--no-cache')).not.toBe('');

  const copy = createProject({}, { folder: 'copy' });
  cpSync(project.root, copy.root, { recursive: true, verbatimSymlinks: true });
  expect(await loadedBy(copy, 'ci', '--cache')).toBe('');
  copy.write({ 'src/a.ts': "export const size = '1'; // HACK\n" });
  expect((await copy.run('ci', '--cache')).stdout).toContain('src/b.ts:2:14');
});

test('when another file is edited, a file keeps its issues only if its text and its findings are the same', async () => {
  const project = createProject(
    {
      '.betterer.cjs': config({ types: "typescript('./tsconfig.json')" }),
      'tsconfig.json': tsconfig(true),
      'src/a.ts': 'export const size = 1, other = 1;\n',
      'src/b.ts': "import { size, other } from './a';\nexport const b: string = size, c: number = other;\n",
      'src/c.ts': 'export const one: string = 1;\n',
      'src/d.ts': 'export const two: string = 2;\n',
    },
    { toolchain: 'newest' },
  );
  await project.run();
  // The findings of b.ts change but not its text; the text of c.ts changes but not its findings.
  project.write({
    'src/a.ts': "export const size = 1, other = '';\n",
    'src/c.ts': 'export const uno: string = 1;\n',
  });
  await project.run('--update');
  const cached = project.results;
  project.write({ '.betterer.results': null });
  await project.run('--no-cache');
  expect(cached.match(/TS2322 \w{8}/g).sort()).toEqual(project.results.match(/TS2322 \w{8}/g).sort());
  expect(cached.match(/TS2322/g)).toHaveLength(4);
});

test('watch mode loads its tools after a start from the cache, and still sees their configs change', async () => {
  const loud = (name) =>
    `import { writeFileSync } from 'node:fs';\nwriteFileSync('../loaded.txt', '');\n${rules(name)}`;
  const files = { ...TOOLS_PROJECT, '.betterer.cjs': config({ lint: "eslint().include('src/*.js')" }) };
  const project = createProject({ ...files, 'rules.mjs': loud('no-var') }, { toolchain: 'middle' });
  await project.run();
  project.write({ '../loaded.txt': null });
  const watch = project.start('watch');
  await watch.waitFor('Watching');
  await vi.waitFor(() => expect(project.exists('../loaded.txt')).toBe(true), { timeout: 60_000 });
  project.write({ 'rules.mjs': rules('no-debugger') });
  await watch.waitFor('src/c.js:2:1');
});

const EDITS = Object.entries({
  'src/a.ts': [
    "export const size = '1'; // TODO\n",
    'export const size: any = 1;\n',
    'export const size = (',
    null,
  ],
  'src/renamed.ts': [TOOLS_PROJECT['src/a.ts'], null],
  'src/c.js': ['let a = 1;\ndebugger; // HACK\n', 'var b;\nvar c; // TODO\n', null],
  'src/e.js': [TOOLS_PROJECT['src/c.js'], null],
  'src/globals.d.ts': ['declare const version: number;\n', 'declare const version: symbol;\n'],
  'src/eslint.config.mjs': ["export default [{ rules: { 'no-unused-vars': 'warn' } }];", null],
  '.gitignore': ['globals.d.ts\n'],
  'tsconfig.json': [tsconfig(true)],
  'rules.mjs': [rules('no-debugger')],
  '.betterer.cjs': [tests('TODO')],
}).flatMap(([path, texts]) => texts.map((text) => [path, text]));

test.each([
  { toolchain: 'middle', seed: 1, most: 4 },
  { toolchain: 'newest', seed: 2, most: 3 },
])(
  'after any changes, cached and watch runs equal a cold run: %j',
  async ({ toolchain, seed, most }) => {
    const project = createProject({ ...TOOLS_PROJECT, 'src/kept.js': '' }, { toolchain });
    await project.run(...BASE_RECORD);
    const watch = project.start('watch', ...BASE_RECORD, '--no-cache', '-R', 'json=../watch.json');
    await watch.waitFor('Watching');
    const records = new Set();
    for (const edits of inSteps(EDITS, ([path]) => path, seed, most)) {
      for (const [path, text] of edits)
        if (text !== null || project.exists(path)) project.write({ [path]: text });
      const { record, now } = await expectCachedAsCold(project, JSON.stringify(edits));
      await vi.waitFor(() => expect(foundIn(project.read('../watch.json'))).toEqual(now), {
        timeout: 60_000,
      });
      records.add(record);
    }
    expect(records.size).toBeGreaterThan(3);
  },
  300_000,
);

test('a new row words a union as a cold run does, though the cache checked its file alone', async () => {
  const project = createProject(
    {
      '.betterer.cjs': config({ types: "typescript('./tsconfig.json')" }),
      'tsconfig.json': tsconfig(true),
      'src/a.ts': "export function f() { return ['x', 'y'].length; }",
      'src/b.ts': 'export {};',
    },
    { toolchain: 'oldest' },
  );
  await runIn(project);
  project.write({ 'src/b.ts': "declare const pair: ['y' | 'x']; export const n: number[] = pair;" });
  expect((await runIn(project)).tests[0].added[0].message).toContain('"y" | "x"');
  await runIn(project, { update: true });
  expect(project.results).toMatch(/x\W+ \| \W+y/);
});

test('explain says what the last run measured of each test, and why', async () => {
  const project = createProject({ ...TOOLS_PROJECT, 'src/notes.json': '{}' }, { toolchain: 'middle' });
  const explained = async () => {
    await project.run('--filter', 'word|types');
    return (await project.run('explain', '--filter', 'word|types')).stdout.trim().split(/\n\s*/);
  };
  expect((await explained()).slice(-2)).toEqual([
    'The last run measured 3 files again. The cache had nothing for it.',
    'src/a.ts, src/b.ts, src/d.ts',
  ]);
  project.write({ 'src/a.ts': 'export const size = 2; // HACK\n' });
  const edited = ['The last run measured 1 file again. They are new or were edited.', 'src/a.ts'];
  const importers = [
    'The last run measured 1 file again. They import a file whose declarations changed.',
    'src/b.ts',
  ];
  expect(await explained()).toEqual(['word', ...edited, 'types', ...edited, ...importers]);
});
