import { chmodSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { config } from './support/configs.js';
import { createProject } from './support/project.js';

const OPTIONS = { lib: ['es2015'], types: [], skipLibCheck: true };

const inPackage = (name, code) => ({
  [`packages/${name}/package.json`]: { name },
  [`packages/${name}/tsconfig.json`]: { compilerOptions: OPTIONS, include: ['src'] },
  [`packages/${name}/src/index.ts`]: code,
});

/** Runs `init`, makes a change, and gives what `ci` then prints. */
async function failureAfter(project, change) {
  expect(await project.run('init', '--yes')).toMatchObject({ code: 0 });
  project.write(change);
  const { code, stdout } = await project.run('ci');
  expect(code, stdout).toBe(1);
  return stdout;
}

test("records a shared package's error once, and covers a package that is added later", async () => {
  const apps = Array.from({ length: 12 }, (_, index) =>
    inPackage(`app${index}`, "export { twice } from '../../lib/src/index';\n"),
  );
  const project = createProject(
    Object.assign(
      { 'package.json': { workspaces: ['packages/*'] } },
      inPackage('lib', 'export const twice = (n) => n * 2;\n'),
      ...apps,
    ),
    { toolchain: 'oldest' },
  );

  const printed = await failureAfter(project, inPackage('late', 'export const half = (n) => n / 2;\n'));

  expect(project.read('.betterer.ts').match(/typescript\(.*/g)).toEqual([
    "typescript({ strict: true }).alsoWithout('strict').perPackage().forbidSilencing(),",
  ]);
  expect(project.results.match(/TS7006/g)).toHaveLength(1);
  expect(printed.match(/\S+:\d+:\d+/g)).toEqual(['packages/late/src/index.ts:1:22']);
});

test("leaves out and names the tools' configs that only a base tsconfig would check", async () => {
  const project = createProject(
    {
      'package.json': { workspaces: ['packages/*'] },
      'tsconfig.json': { compilerOptions: OPTIONS },
      ...inPackage('lib', 'export const twice = (n) => n * 2;\n'),
      'packages/lib/vite.config.mts': 'export default await 1;\n',
    },
    { toolchain: 'oldest' },
  );
  const { stdout } = await project.run('init', '--yes');
  expect(stdout).toMatch(/Not type-checked:\s+packages\/lib\/ \(1\)/);
  expect(project.results.match(/TS\d+/g)).toEqual(['TS7006']);
});

test.each([
  {
    layout: "a package's own flat config under ESLint 9",
    toolchain: 'middle',
    files: {
      'package.json': {},
      'pnpm-workspace.yaml': 'packages: [packages/*]\n',
      'eslint.config.mjs': 'export default [{}];',
      'packages/web/package.json': {},
      'packages/web/eslint.config.mjs': "export default [{ rules: { 'no-debugger': 'error' } }];",
      'packages/web/a.js': '',
    },
    path: 'packages/web/a.js',
  },
  {
    layout: 'oxlint',
    files: { '.oxlintrc.json': { rules: { 'no-debugger': 'error' } }, 'a.js': 'a();\n' },
    path: 'a.js',
  },
  {
    layout: 'Biome',
    files: {
      'package.json': { scripts: { lint: 'biome lint src' } },
      'biome.json': {},
      'src/a.js': 'a();\n',
    },
    path: 'src/a.js',
  },
])('holds the lint of $layout', async ({ files, toolchain = 'others', path }) => {
  const printed = await failureAfter(createProject(files, { toolchain }), { [path]: 'debugger;\n' });
  expect(printed.match(/\S+:\d+:\d+/g)).toEqual([`${path}:1:1`]);
});

test("checks the components of Vite's Vue template", async () => {
  const compilerOptions = { ...OPTIONS, strict: true, module: 'esnext', moduleResolution: 'bundler' };
  const project = createProject(
    {
      'package.json': { scripts: { build: 'vue-tsc -b && vite build' } },
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': { compilerOptions, include: ['src/**/*.ts', 'src/**/*.vue'] },
      'src/App.vue': '<template><p /></template>\n',
      'src/main.ts': "export { default } from './App.vue';\n",
    },
    { toolchain: 'others' },
  );
  const component = '<script setup lang="ts">\nconst label: number = "x";\n</script>\n';
  expect(await failureAfter(project, { 'src/Label.vue': component })).toContain('src/Label.vue:2:7');
});

test.each([
  { rules: "{ 'max-params': ['warn', 1] }", command: ['init', '--yes'] },
  { rules: '{}', command: ['add', 'few parameters', '--eslint-rule', 'max-params'] },
])('$command.0 holds a rule that states a size at that size', async ({ rules, command }) => {
  const project = createProject(
    { 'eslint.config.mjs': `export default [{ rules: ${rules} }];`, 'a.js': 'function f(a, b, c, d) {}\n' },
    { toolchain: 'newest' },
  );
  await project.run(...command);
  project.write({ 'a.js': 'function f(a, b, c, d, e) {}\n' });
  expect(project.read('.betterer.ts')).toContain('.forbidGrowth()');
  expect(await project.run('ci')).toMatchObject({ code: 1, stdout: expect.stringContaining('got worse') });
});

const nxLibrary = (name, code) => ({
  [`libs/${name}/project.json`]: { name },
  [`libs/${name}/tsconfig.json`]: {
    extends: '../../tsconfig.base.json',
    files: [],
    references: [{ path: 'tsconfig.lib.json' }, { path: 'tsconfig.spec.json' }],
  },
  [`libs/${name}/tsconfig.lib.json`]: { extends: './tsconfig.json', files: ['index.ts'] },
  [`libs/${name}/tsconfig.spec.json`]: {
    extends: './tsconfig.json',
    compilerOptions: { types: ['./none'], moduleResolution: 'nonsense' },
    files: [`${name}.spec.ts`],
  },
  [`libs/${name}/index.ts`]: code,
  [`libs/${name}/${name}.spec.ts`]: '',
});

test('Nx projects get one test and one row, whatever their specs need, and a new library is covered', async () => {
  const project = createProject(
    {
      'package.json': {},
      'nx.json': {},
      'tsconfig.base.json': {
        compilerOptions: { ...OPTIONS, baseUrl: '.', paths: { '@a': ['libs/a/index.ts'] } },
      },
      ...nxLibrary('a', 'export const a: number = "";\n'),
      ...nxLibrary('b', "export { a } from '@a';\n"),
      'e2e/project.json': {},
      'e2e/tsconfig.json': { extends: '../tsconfig.base.json' },
      'e2e/app.spec.ts': '',
    },
    { toolchain: 'oldest' },
  );
  const printed = await failureAfter(project, nxLibrary('late', 'export const half = (n) => n / 2;\n'));
  expect(project.read('.betterer.ts').match(/typescript\(|\.exclude.*?\)/g)).toEqual([
    'typescript(',
    ".exclude('libs/**/*.spec.ts')",
  ]);
  expect(project.results.match(/TS\d+/g)).toEqual(['TS2322']);
  expect(printed.match(/\S+:\d+:\d+/g)).toEqual(['libs/late/index.ts:1:22']);
});

test('has Nx make its project graph, except in a dry run', async () => {
  const project = createProject({
    'package.json': { devDependencies: { '@nx/eslint-plugin': '22' } },
    'node_modules/.bin/nx': '#!/bin/sh\necho "$* $NX_DAEMON" > called\n',
  });
  chmodSync(project.path('node_modules/.bin/nx'), 0o755);
  await project.run('init', '--dry-run');
  expect(project.exists('called')).toBe(false);
  await project.run('init', '--yes');
  expect(project.read('called')).toBe('show projects false\n');
});

test('says what a flag brings, where it could be on today, and what no type test checks', async () => {
  const part = (include) => ({ compilerOptions: { ...OPTIONS, allowJs: true }, include });
  const project = createProject(
    {
      'tsconfig.json': {
        files: [],
        references: ['app', 'tools', 'cli'].map((it) => ({ path: `tsconfig.${it}.json` })),
      },
      'tsconfig.app.json': part(['app']),
      'tsconfig.tools.json': part(['tools']),
      'tsconfig.cli.json': part(['cli']),
      'tsconfig.spec.json': part(['tests']),
      'app/a.ts': 'export const a = 1;\n',
      'app/old/b.js': '',
      'app/c.js': '// @ts-check\n',
      'tools/a.ts': 'export const a = (b, c) => b + c, d: number = "";\n',
      'cli/a.ts': "import '../tools/a';\n",
      'tests/a.ts': '',
      'scripts/a.ts': '',
    },
    { toolchain: 'oldest' },
  );
  const { stdout } = await project.run('init', '--yes');
  for (const line of [
    '2 issues come from strict, and 1 is there without it. You could turn strict on today in tsconfig.app.json.',
    'Not type-checked:\n  app/old/ (1): checkJs is off.\n  scripts/ (1): no tsconfig includes them.\n  tests/ (1): no test runs their tsconfig.spec.json.\n',
    'checked JavaScript',
  ])
    expect(stdout).toContain(line);
  expect(stdout).toMatch(/\nNext: .*\n.*\n$/);
});

test("fails on what the flag lets through and the project's own compiler refuses", async () => {
  const project = createProject(
    { 'tsconfig.json': { compilerOptions: OPTIONS }, 'a.ts': 'export {};\n' },
    { toolchain: 'oldest' },
  );
  const printed = await failureAfter(project, {
    'a.ts': "export const why = (r: { ok: true } | { ok: false; why: string }) => (!r.ok ? r.why : '');\n",
    'b.ts': '// @ts-expect-error It takes anything\nexport const b = (c) => c;\n',
  });
  expect(printed).toMatch(/a.ts:1:\d+ .*'why' does not exist/);
  expect(printed).toMatch(/b.ts:1:1 .*write @ts-ignore with a reason/);
  project.write({ 'a.ts': 'export {};\n', 'b.ts': project.read('b.ts').replace('expect-error', 'ignore') });
  expect(await project.run('ci')).toMatchObject({ code: 0 });
});

test('finds the suppressions file that a script names, and counts no file of a worktree', async () => {
  const project = createProject(
    {
      'package.json': { scripts: { lint: 'eslint . --suppressions-location .config/debt.json' } },
      '.gitignore': 'node_modules\n',
      'eslint.config.mjs': "export default [{ rules: { 'no-debugger': 'error' } }];",
      '.config/debt.json': { 'a.js': { 'no-debugger': { count: 1 } } },
      'a.js': 'debugger; // TODO\n',
    },
    { toolchain: 'newest', git: true },
  );
  project.commit();
  project.git('worktree', 'add', 'trees/side');
  const { stdout } = await project.run('init', '--yes');
  expect(stdout).toContain('takes over from .config/debt.json (ESLint bulk suppressions). Nothing is over');
  expect(project.results.match(/file ".*/g)).toEqual(['file "a.js"', 'file "a.js"']);
});

test('counts the rule of a plugin that the project lacks, and no other rule', async () => {
  const rule =
    "{ create: (context) => ({ WhileStatement: (node) => context.report({ node, message: 'No' }) }) }";
  const project = createProject(
    {
      'eslint.config.mjs': "export default [{ rules: { 'no-debugger': 'error' } }];",
      '.betterer.cjs': config({
        loops: `() => eslint({ 'own/loop': 'error' }).using({ plugins: { own: { rules: { loop: ${rule} } } } })`,
      }),
      'a.js': 'while (a) debugger;\n',
    },
    { toolchain: 'newest' },
  );
  await project.run();
  expect(project.results.match(/(?<=^ {4})\S+/gm)).toEqual(['own/loop']);
});

test('offers files() in a half-done conversion, and cycles() only where there are some', async () => {
  const sources = {
    'src/a.ts': "import './b';\n",
    'src/b.js': '',
    'src/c.js': '',
    'src/d.jsx': '',
    'a.config.js': '',
  };
  const project = createProject(sources);
  const { stdout } = await project.run('init', '--dry-run');
  expect(stdout).toContain('+ 3  no JavaScript files');
  expect(stdout).not.toContain('cycles()');
  project.write({ 'src/b.js': "import './a';\n" });
  const printed = await failureAfter(project, {
    'src/e.js': "import './a';\n",
    'src/b.js': "import './a';\nimport './e';\n",
  });
  expect(printed).toMatch(/no JavaScript files got worse.*no import cycles got worse/s);
});

test('says what to build before it records anything, or leaves out the folder that it is told to', async () => {
  const project = createProject(
    {
      'package.json': { workspaces: ['packages/*'], scripts: { build: 'npm run build -ws' } },
      '.gitignore': 'node_modules\ndist\n',
      ...inPackage('app', "export { a } from 'core';\n"),
      ...inPackage('core', 'export const a = 1;\n'),
      'packages/app/package.json': { dependencies: { core: '*' } },
      'packages/core/package.json': { name: 'core', types: 'dist/index.d.ts', scripts: { build: 'tsc' } },
    },
    { toolchain: 'oldest', git: true },
  );
  symlinkSync(project.path('packages/core'), project.path('node_modules/core'));
  const { code, stderr } = await project.run('init', '--yes');
  expect([code, project.exists('.betterer.ts'), project.exists('.betterer.results')]).toEqual([
    2,
    false,
    false,
  ]);
  expect(stderr).toContain('core is not built. Build it with `npm run build` in packages/core.');
  expect(stderr).toContain('builds the whole project: npm run build\n');
  expect(await project.run('init', '--dry-run', '--exclude', 'packages/app')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("suppressions().include('**').exclude('packages/app')"),
  });
  project.write({ 'packages/core/dist/index.d.ts': 'export declare const a = 1;\n' });
  expect(await project.run('init', '--yes')).toMatchObject({ code: 0 });
  expect(project.results).not.toContain('TS2307');
});
