import { formats } from '@betterest/reporters';
import { expect, test } from 'vitest';
import { repositoryWith } from './support/branches.js';
import { clean, config, hacked, HACKS } from './support/configs.js';

const NAMES = ['apple', 'berry', 'cherry', 'damson', 'elder'];
const files = (names, textOf) => Object.fromEntries(names.map((name) => [`src/${name}.js`, textOf(name)]));
const start = () => repositoryWith({ '.betterer.cjs': config({ hacks: HACKS }), ...files(NAMES, hacked) });
const print = (format, summary) => formats.get(format)(summary);

test('every format gives credit for fixes that the branch has recorded', async () => {
  const repository = await start();
  await repository.branch(files(NAMES.slice(0, 3), clean));
  const summary = await repository.run({ mode: 'ci', base: 'main' });
  expect(print('markdown', summary)).toMatch(
    /^## ✅ Betterest passed: 3 fixed since main\n[^]*\| hacks \| 3 fixed \| 5 \| 2 \| {2}\| 3 \|[^]*<summary>🎉 3 fixed in 3 files/,
  );
  for (const format of ['github', 'junit', 'sarif'])
    expect(print(format, summary)).toContain('5 → 2 since main, 3 fixed.');
  const { tests, base } = JSON.parse(print('json', summary));
  expect(tests[0]).toMatchObject({ status: 'same', before: 2, now: 2, fixed: [] });
  expect(base.changes).toMatchObject([{ test: 'hacks', before: 5, now: 2, fixed: { length: 3 } }]);
  expect((await repository.project.run('ci', '--base', 'main')).output).toMatch(
    /hacks matches its record: 2 issues\n+hacks: 5 → 2 since main, 3 fixed/,
  );
});

test('what left the scope, was accepted or is new is no fix, and a new issue links to its line', async () => {
  const repository = await start();
  const { project } = repository;
  project.git('remote', 'add', 'origin', 'git@github.com:acme/shop.git');
  await repository.branch({
    '.betterer.cjs': config({ hacks: `${HACKS}.exclude(/apple/)` }),
    ...files(['berry'], clean),
  });
  project.write({ 'src/fig.js': 'use(fig, leaf); // HACK\n' });
  await repository.run({ mode: 'start', accept: { targets: [], reason: 'Ripe soon' } });
  project.write({ 'src/grape.js': '\npress(grape); // HACK\n' });
  const text = print('markdown', await repository.run({ mode: 'ci', base: 'main' }));
  expect(text).toMatch(/^## ❌ Betterest failed: 1 new, 1 accepted, 1 fixed, 1 out of scope since main\n/);
  expect(text).toMatch(
    /\[`src\/grape.js:2:18`\]\(https:\/\/github.com\/acme\/shop\/blob\/\w{40}\/src\/grape.js#L2\)/,
  );
});

test('an error that a cast hides is silenced, and not fixed', async () => {
  const repository = await repositoryWith(
    {
      '.betterer.cjs': config({ types: "() => typescript('./tsconfig.json').forbidSilencing()" }),
      'tsconfig.json': { compilerOptions: { types: [], lib: ['es5'] } },
      'a.ts': "export const size: number = 'wide';\n",
    },
    { toolchain: 'oldest' },
  );
  await repository.branch({ 'a.ts': "export const size: number = 'wide' as any;\n" });
  expect(print('markdown', await repository.run({ mode: 'ci', base: 'main', guard: true }))).toMatch(
    /^## ❌ Betterest failed: 1 silenced since main\n/,
  );
});

test('a headline agrees with its counts', async () => {
  const { project } = await start();
  project.write({ ...files(NAMES.slice(0, 3), clean), 'src/fig.js': 'use(fig, leaf); // HACK\n' });
  expect((await project.run()).output).toContain('hacks has 1 new issue: 5 → 3 issues');
  project.write({
    ...files(NAMES, hacked),
    'src/fig.js': null,
    '.betterer.cjs': config({ hacks: `${HACKS}.exclude(/rry/)` }),
  });
  expect((await project.run('--update')).output).toContain(
    'hacks now measures less: 5 → 3 issues (2 out of scope)',
  );
});

test('graduating does not launder an error that a cast hides', async () => {
  const tsconfig = (more) => ({ compilerOptions: { types: [], lib: ['es5'], ...more } });
  const repository = await repositoryWith(
    {
      '.betterer.cjs': config({
        types: "() => typescript('./tsconfig.json', { strict: true }).forbidSilencing()",
        hacks: HACKS,
      }),
      'tsconfig.json': tsconfig(),
      'src/a.ts': 'export const twice = (value) => value * 2;\n',
    },
    { toolchain: 'oldest' },
  );
  const graduated = (type) => ({
    '.betterer.cjs': config({ hacks: HACKS }),
    'tsconfig.json': tsconfig({ strict: true }),
    'src/a.ts': `export const twice = (value: ${type}) => value * 2;\n`,
  });
  await repository.branch(graduated('any'));
  expect(await repository.guard()).toMatchObject({ exitCode: 1, hidden: ['types src/a.ts:1'] });
  await repository.branch(graduated('number'));
  expect(await repository.guard()).toMatchObject({ exitCode: 0, hidden: [] });
});
