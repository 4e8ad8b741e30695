import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProject, repository } from './support/project.js';

const V2 = '// BETTERER RESULTS V2.\n';
const CONFIG = `import { BettererFileTest, BettererTest } from '@betterer/betterer';
import { BettererConstraintResult, smaller } from "@betterer/constraints";
import { regexp } from '@betterer/regexp';
import type { BettererReporter } from '@betterer/betterer';
import { noScripts } from './helpers';
import type { Paths } from './paths';

const note = "@betterer/regexp is only text here";
const globs: Paths = ['src/*.ts'];
const quiet: BettererReporter = { async runStart(run, end) { return (await end).isNew && run.name; } };
const hacks = (): BettererFileTest => regexp(/HACK/).include(globs).exclude(/spec/);

export default {
  hacks,
  todos: () => regexp(/TODO/).include(globs)/* skip */,
  noScripts,
  plain: { test: () => note.length, constraint: smaller, goal: 0 },
  custom: () =>
    new BettererTest({
      test: async (run) => ({ length: run.name.length }),
      constraint: (result, expected) => (result.length > expected.length ? BettererConstraintResult.worse : BettererConstraintResult.same),
      goal: ({ length }) => length === 0,
    }),
};
`;
const HELPER = `import {
  BettererFilePaths,
  BettererFileTest,
} from '@betterer/betterer';
import { BettererError } from '@betterer/errors';

export const noScripts = () =>
  new BettererFileTest(async (paths: BettererFilePaths, result, resolver) => {
    if (!resolver.baseDirectory) throw new BettererError('No folder.');
    for (const path of await resolver.validate(paths)) result.addFile(path, '').addIssue(0, 0, 0, 'Use TypeScript');
  }).include('src/*.js');
`.replaceAll('\n', '\r\n');
const FILES = {
  '.betterer.ts': CONFIG,
  'helpers/index.ts': HELPER,
  'paths.ts': `export type Paths = import('@betterer/betterer').BettererFilePaths;\n`,
  'src/a.ts': '// HACK one\n// TODO two\n',
  'src/b.js': '',
  '.betterer.results': V2,
};

async function recordedProject(files, options) {
  const project = createProject({ ...FILES, ...files }, options);
  expect((await project.run()).code).toBe(0);
  return project;
}

const snapshot = (project) => Object.keys(FILES).map((name) => project.read(name));

test('previews, then moves imports and records, losing no reason and no skipped test', async () => {
  const project = await recordedProject();
  project.write({ 'src/c.ts': '// HACK three\n' });
  await project.run('accept', '--reason', 'Agreed with ops');
  project.write({
    '.betterer.ts': CONFIG.replace('/* skip */', '.skip()'),
    '.betterer.results': `${project.results}\n// accepted ["Big on purpose"]\nexports[\`retired\`] = { value: \`7\` };\n`,
  });
  const before = snapshot(project);

  const preview = await project.run('upgrade');
  expect(preview.stdout).toContain(`- import { regexp } from '@betterer/regexp';`);
  expect(preview.stdout).toContain('hacks: 2 issues');
  expect(snapshot(project)).toEqual(before);

  expect((await project.run('upgrade', '--save')).code).toBe(0);
  expect(project.read('.betterer.ts').split('\n').slice(0, 3)).toEqual([
    `import { BettererFileTest, BettererTest, BettererConstraintResult, smaller, regexp } from 'betterest';`,
    `import type { BettererReporter } from 'betterest';`,
    `import { noScripts } from './helpers';`,
  ]);
  expect(project.read('.betterer.ts')).toContain('"@betterer/regexp is only text here"');
  expect(project.read('helpers/index.ts')).toContain(
    `  BettererFileTest,\r\n  BettererError,\r\n} from 'betterest';\r\n\r\nexport`,
  );
  for (const text of ['RESULTS V3', 'Agreed with ops', 'Big on purpose'])
    expect(project.results).toContain(text);
  expect((await project.run('results', '-f', 'todos')).stdout).toContain('todos: 1 issue');
  expect((await project.run('ci')).code).toBe(0);
  expect((await project.run('upgrade')).stdout).toBe('There is nothing to upgrade.\n');

  mkdirSync(project.path('node_modules'), { recursive: true });
  symlinkSync(repository, project.path('node_modules/betterest'));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    declaration: true,
    types: [],
    lib: ['es2022'],
    module: 'node16',
    target: 'es2022',
  };
  project.write({ 'tsconfig.json': { compilerOptions, files: ['.betterer.ts'] } });
  const tsc = spawnSync(process.execPath, [join(repository, 'node_modules/typescript/bin/tsc')], {
    cwd: project.root,
    encoding: 'utf8',
  });
  expect(tsc).toMatchObject({ stdout: '', status: 0 });
});

test.each([
  ['is worse', { 'src/new.ts': '// HACK' }, 1, 'got worse'],
  [
    'cannot be measured',
    { 'helpers/index.ts': `export const noScripts = () => { throw new Error('no'); };` },
    2,
    'could not be measured',
  ],
  ['is obsolete', { '.betterer.ts': CONFIG.replace('  hacks,\n', '') }, 2, 'no config has that test'],
  ['has lost a file', { '.gitignore': 'src/a.ts', 'src/clean.ts': '' }, 2, 'no longer covers'],
])('changes nothing when a test %s', async (_, changes, code, message) => {
  const project = await recordedProject();
  project.write(changes);
  const before = snapshot(project);
  expect(await project.run('upgrade', '--save')).toMatchObject({
    code,
    output: expect.stringContaining(message),
  });
  expect(snapshot(project)).toEqual(before);
});

test('puts the imports back when the change itself makes a test worse', async () => {
  const project = await recordedProject({
    '.betterer.ts': `import { bigger } from '@betterer/constraints';
      export const size = { test: () => require('fs').statSync(__filename).size, constraint: bigger };`,
  });
  const before = snapshot(project);
  expect((await project.run('upgrade', '--save')).code).toBe(1);
  expect(snapshot(project)).toEqual(before);
});

test('records, and names, what only our own way of measuring finds', async () => {
  const project = await recordedProject({
    '.betterer.ts': `const { regexp } = require('@betterer/regexp'); // why\nconst { smaller } = require('@betterer/constraints');\nexports.hacks = regexp(/HACK/);\n`,
    '.hidden.js': '// HACK',
  });
  const { stdout } = await project.run('upgrade', '--save');
  expect(stdout).toMatch(/1 issue that Betterer did not count, now recorded:\n +\.hidden\.js:1:4/);
  expect(project.read('.betterer.ts')).toMatch(
    /^const { regexp, smaller } = require\('betterest'\); \/\/ why\nexports/,
  );
  expect((await project.run('ci')).code).toBe(0);
});
