import { expect, test } from 'vitest';
import { config, HACKS } from './support/configs.js';
import { createProject } from './support/project.js';

const FILES = {
  '.betterer.cjs': config({
    hacks: HACKS,
    todos: "() => regexp(/TODO/, '=HYPERLINK(\"x\"), now').include('src/**')",
  }),
  CODEOWNERS: 'src/cart/ @acme/Cart\n',
  'src/cart/a.js': 'a; // HACK\nb; // HACK\n',
  'src/-b.js': '// TODO\n',
};

async function recorded(files = FILES) {
  const project = createProject(files);
  await project.run();
  return project;
}

test('list gives places, filters and groups, and writes nothing', async () => {
  const project = await recorded();
  const record = project.results;
  project.write({ 'src/cart/a.js': '\na; // HACK\n', 'src/c.js': 'other(); // TODO\n' });
  const list = async (...args) => (await project.run('list', ...args)).stdout.trimEnd().split('\n');

  expect(await list('--owner', 'acme/cart')).toEqual([
    'src/cart/a.js:2:7  hacks  No hacks',
    '1 issue in 1 file',
  ]);
  expect(await list('--new')).toEqual([
    expect.stringMatching(/^src\/c.js:1:13 .*\(new\)$/),
    '1 issue in 1 file',
  ]);
  expect(await list('--group-by', 'owner', '--count')).toEqual([
    'unowned: 2 issues in 2 files (67%)',
    '@acme/Cart: 1 issue in 1 file (33%)',
    '3 issues in 3 files',
  ]);
  project.write({ 'src/cart/deep/d.js': '// HACK\n' });
  expect(await list('--group-by', 'folder', '--count')).toEqual([
    'src/cart/: 2 issues in 2 files (50%)',
    'src/-b.js: 1 issue in 1 file (25%)',
    'src/c.js: 1 issue in 1 file (25%)',
    '4 issues in 4 files',
  ]);
  project.write({ 'src/cart/deep/d.js': '' });
  expect(await list('--rule', 'nope')).toEqual([
    'No issue has the rule "nope". The rules with issues are: todos, hacks.',
  ]);
  expect(await list('src/cart', '--rule', 'todos')).toEqual(['No issue matches all of these filters.']);
  expect(await project.run('list', 'src/crat')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('does not exist'),
  });
  expect(project.results).toBe(record);
});

test('CSV keeps text as text, and JSON keeps it as it is', async () => {
  const project = createProject({
    ...FILES,
    '.betterer.cjs': `console.log('noise');\n${FILES['.betterer.cjs']}`,
  });
  expect((await project.run('list', '--csv', { cwd: 'src' })).stdout.split('\r\n').slice(0, 3)).toEqual([
    'test,path,line,column,rule,message,owners,state,reason',
    `todos,"'-b.js",1,4,todos,"'=HYPERLINK(""x""), now",,new,`,
    `hacks,cart/a.js,1,7,hacks,"No hacks","'@acme/Cart",new,`,
  ]);
  const { issues } = JSON.parse((await project.run('list', '--json', '-f', 'todos')).stdout);
  expect(issues).toMatchObject([{ path: 'src/-b.js', line: 1, column: 4, message: '=HYPERLINK("x"), now' }]);
});

test("a task's command lists just its issues", async () => {
  const project = createProject(FILES);
  const { tasks } = JSON.parse((await project.run('next', '--json', '--owner', '@acme/cart')).stdout);
  expect(tasks).toMatchObject([{ path: 'src/cart/a.js', line: 1, count: 2, files: 1, isEstimate: false }]);
  const listed = await project.run(...tasks[0].command.split(' ').slice(1), '--json');
  expect(JSON.parse(listed.stdout).issues.map(({ line }) => line)).toEqual([1, 2]);
});

test('a test that cannot be measured is never shown as clean', async () => {
  const project = createProject({
    '.betterer.cjs': config({ broken: "() => { throw new Error('Oops'); }" }),
  });
  for (const command of ['list', 'next'])
    expect(await project.run(command)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('Oops'),
    });
});

test('a folder called next is still checked by its name', async () => {
  const project = await recorded({
    '.betterer.cjs': config({ hacks: "() => regexp(/HACK/).include('next/**')" }),
    'next/a.js': '',
  });
  project.write({ 'next/a.js': '// HACK\n' });
  expect(await project.run('next')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('betterer --command next'),
  });
  expect(await project.run('--command', 'next')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1. next/a.js:1:4'),
  });
});

test('the fix that next proposes clears what it said, and graduation is then offered', async () => {
  const project = createProject(
    {
      '.betterer.cjs': config({ overrides: '() => typescript({ noImplicitOverride: true })' }),
      'tsconfig.json': { compilerOptions: { types: [], lib: ['es5'] }, include: ['src'] },
      'src/a.ts': 'class A {\n  x() {}\n}\nexport class B extends A {\n  x() {}\n}\n',
    },
    { toolchain: 'middle', git: true },
  );
  const [task] = JSON.parse((await project.run('next', '--json')).stdout).tasks;
  expect(task).toMatchObject({ kind: 'fix', count: 1, isEstimate: true });
  await project.run(...task.fixCommand.split(' ').slice(1));
  expect((await project.run('next')).stdout).toMatch(
    /^Nothing is left to fix.\n.*betterer graduate overrides\n$/,
  );
});
