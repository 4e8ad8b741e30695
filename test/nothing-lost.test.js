import { readdirSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { clean, config, hacked, HACKS } from './support/configs.js';
import { createProject, isAlive } from './support/project.js';

const script = (path) => `() => command(['node', '${path}'], { format: 'unix' })`;
const filesIn = (folder, count) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`${folder}/${at}`, '']));

describe("a run in a temporary copy leaves the user's folder alone", () => {
  test('tsc -b on a partly staged file', async () => {
    const project = createProject(
      {
        '.gitignore': 'node_modules\ndist\n',
        '.betterer.cjs': config({ build: "() => command(['tsc', '-b'], { format: 'tsc' })" }),
        'tsconfig.json': {
          compilerOptions: {
            composite: true,
            outDir: 'dist',
            types: [],
            tsBuildInfoFile: 'node_modules/.tmp/info',
          },
          include: ['src'],
        },
        'src/a.ts': "export const a: string = 'committed';\n",
      },
      { git: true, toolchain: 'newest' },
    );
    await project.run();
    project.commit();
    const built = () => ['dist/src/a.js', 'node_modules/.tmp/info'].map((path) => project.read(path));
    const before = built();
    project.write({ 'src/a.ts': 'export const a: string = 1;\n' });
    project.git('add', 'src');
    project.write({ 'src/a.ts': "export const a: string = 'working';\n" });
    expect(await project.run('precommit')).toMatchObject({
      code: 1,
      output: expect.stringContaining('TS2322'),
    });
    expect(built()).toEqual(before);
  });

  test.each(['precommit', 'fix --dry-run'])(
    '%s copies a large folder only if the project names it',
    async (command) => {
      const written = ['out/0', 'node_modules/client/index.js', 'node_modules/.state/a', 'big.bin'];
      const project = createProject(
        {
          '.gitignore': 'node_modules\nout\nunused\nbig.bin\n',
          '.betterer.cjs': config({ build: script('build.cjs') }),
          '.betterer.results': '// BETTERER RESULTS V3.\n\ntest "build"\n',
          'build.cjs': `const fs = require('fs');
          for (const path of ${JSON.stringify(written)}) fs.writeFileSync(path, 'copy', { flag: 'r+' });
          if (fs.readdirSync('.').some((name) => /^unu/.test(name))) console.log('a.txt:1:1: It was copied');`,
          'a.txt': '',
          ...filesIn('out', 2001),
          ...filesIn('unused', 2001),
          ...filesIn('node_modules/large', 2001),
          ...Object.fromEntries(written.map((path) => [path, ''])),
          'big.bin': Buffer.alloc(5 * 2 ** 20),
        },
        { git: true },
      );
      project.commit();
      project.write({ 'a.txt': 'unstaged' });
      const dates = () => written.map((path) => statSync(project.path(path)).ctimeMs);
      const before = dates();
      const { code, output } = await project.run(...command.split(' '));
      expect(code, output).toBe(0);
      expect(dates()).toEqual(before);
    },
  );

  const STORED = 'node_modules/.pnpm/client@1/node_modules/client';
  test.each([
    ['of a small install, which nothing names', 'node_modules/client', 0, "require('client')"],
    ['of a small store', STORED, 0, "require('client')"],
    ['of a large store, which the script names', STORED, 2001, "require('./node_modules/client')"],
  ])('a package %s', async (_, folder, others, script) => {
    const project = createProject(
      {
        '.gitignore': 'node_modules\n',
        '.betterer.cjs': config({ build: "() => command(['node', 'build.cjs'], { format: 'unix' })" }),
        'build.cjs': script,
        [`${folder}/index.js`]: "require('fs').writeFileSync(`${__dirname}/generated`, '');",
        ...filesIn('node_modules/large', others),
        'a.txt': '',
      },
      { git: true },
    );
    if (folder === STORED) symlinkSync(project.path(STORED), project.path('node_modules/client'), 'junction');
    project.commit();
    project.write({ 'a.txt': 'unstaged' });
    expect(await project.run('precommit')).toMatchObject({ code: 0 });
    expect(readdirSync(project.path(folder))).toEqual(['index.js']);
  });
});

describe('a tree that changes under a run', () => {
  /** The first time, the test counts and then has git act, as a person might while it is slow. */
  async function interruptedBy(git, work) {
    const count = `{ constraint: smaller, test() {
      const fs = require('fs');
      const count = Number(fs.readFileSync('count.txt', 'utf8'));
      if (fs.existsSync('../git')) require('child_process').execSync('git ${git} && rm ../git');
      return count;
    } }`;
    const project = createProject({ '.betterer.cjs': config({ count }), 'count.txt': '5' }, { git: true });
    await project.run();
    project.commit();
    project.git('checkout', '--quiet', '-b', 'work');
    project.write({ 'count.txt': '4', '../git': '' });
    work?.(project);
    return project;
  }

  test.each([
    ['stash', []],
    ['checkout -q main', [], (project) => project.commit()],
    ['stash', ['precommit'], (project) => project.git('add', '.')],
  ])('git %s during betterer %s records nothing of the old tree', async (git, args, work) => {
    const project = await interruptedBy(git, work);
    expect((await project.run(...args)).code).toBe(0);
    expect(project.results).toContain('value 5');
    expect(project.git('status', '--porcelain')).toBe('');
  });

  test('is an error when the config changes too', async () => {
    const project = await interruptedBy('stash');
    project.write({ '.betterer.cjs': `${project.read('.betterer.cjs')}// Edited\n` });
    expect(await project.run()).toMatchObject({
      code: 2,
      output: expect.stringContaining('nothing was recorded'),
    });
    expect(project.results).toContain('value 5');
  });

  test('a test that writes a tracked file each time is still recorded', async () => {
    const stamp =
      "{ constraint: smaller, test: () => (require('fs').writeFileSync('stamp', String(Math.random())), 1) }";
    const project = createProject(
      { '.betterer.cjs': config({ stamp, hacks: HACKS }), stamp: '', 'src/a.js': hacked('a') + clean('b') },
      { git: true },
    );
    project.commit();
    expect((await project.run()).code).toBe(0);
    expect(project.results).toContain('src/a.js');
  });
});

test.each(['SIGINT', 'SIGKILL'])("%s ends npm's script, and leaves no temporary folder", async (signal) => {
  const project = createProject({
    '.betterer.cjs': config({ slow: "() => command(['npm', 'run', 'slow'], { format: 'unix' })" }),
    'package.json': { scripts: { slow: 'node slow.cjs && echo done' } },
    'slow.cjs': "require('fs').writeFileSync('pid', String(process.pid)); setTimeout(() => {}, 60_000);",
    '../tmp/.keep': '',
  });
  const ours = () => readdirSync(project.path('../tmp')).filter((name) => name.startsWith('betterest'));
  const run = project.start({ env: { TMPDIR: project.path('../tmp') } });
  await vi.waitFor(() => expect(project.read('pid')).not.toBe(''), { timeout: 60_000 });
  expect(ours()).not.toEqual([]);
  run.child.kill(signal);
  await run.ended;
  await vi.waitFor(() => expect([isAlive(project.read('pid')), ours()]).toEqual([false, []]), {
    timeout: 20_000,
  });
});

test.each([
  ['an array', `${'['.repeat(50_000)}${']'.repeat(50_000)}`],
  ['a chain of calls', `String${'.call()'.repeat(20_000)}`],
])('typescript() names the file with %s that is nested too deeply', async (_, code) => {
  const project = createProject(
    {
      '.betterer.cjs': config({ types: '() => typescript()' }),
      'tsconfig.json': { compilerOptions: { types: [], lib: ['es5'] } },
      'deep.ts': `export const deep = ${code};\n`,
      'flat.ts': 'export {};\n',
    },
    { toolchain: 'others' },
  );
  expect(await project.run()).toMatchObject({
    code: 2,
    output: expect.stringContaining('deep.ts is nested too deeply'),
  });
});
