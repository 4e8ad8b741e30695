import { expect, test } from 'vitest';
import { createProject } from '../../../test/support/project.js';
import { draftFor } from '../src/add/draft-for.ts';
import { DEFAULT_STYLE, printTest } from '../src/config/print.ts';
import { detectProject, locateRatchet, proposeTests } from '../src/index.ts';

const scripts = (entries, more) => ({ 'package.json': { scripts: entries, ...more } });
const tsconfig = (compilerOptions = {}, more = { include: ['src'] }) => ({ compilerOptions, ...more });
const workspace = (name, { run = {}, config = tsconfig(), ...files } = {}) =>
  Object.fromEntries(
    Object.entries({ ...scripts(run), 'tsconfig.json': config, 'src/a.ts': '', ...files })
      .filter(([, content]) => content !== null)
      .map(([path, content]) => [`packages/${name}/${path}`, content]),
  );
const WORKSPACES = { workspaces: ['packages/*'] };

/** The default tests of tools, as the config would hold them, without what every type test may get. */
async function proposed(files, toolchain = 'others') {
  const { root } = createProject({ 'src/a.ts': '', 'lib/a.js': '', ...files }, { toolchain });
  const { candidates, notes } = await proposeTests(await detectProject(locateRatchet({ cwd: root })));
  const tests = candidates
    .filter(({ draft, selection }) => selection === 'default' && draft.builder !== 'comments')
    .map(({ draft }) => ({ ...draft, alsoWithout: [], forbidSilencing: false }))
    .map((draft) => printTest('', draft, draft.builder, DEFAULT_STYLE).inline.replace(' () => ', ''));
  return { tests, notes };
}

test.each([
  {
    layout: 'a script with its own tsconfig and flags',
    files: {
      ...scripts({
        build: 'tsc -p tsconfig.build.json',
        types:
          'cross-env A=1 tsc --noEmit -p "tsconfig.app.json" --strict --skipLibCheck false --lib es2020,dom 2>&1',
      }),
      'tsconfig.json': tsconfig(),
      'tsconfig.app.json': tsconfig(),
      'tsconfig.build.json': tsconfig(),
    },
    tests: [
      "typescript('./tsconfig.app.json', { strict: true, skipLibCheck: false, lib: ['es2020', 'dom'], strictNullChecks: true, noUncheckedIndexedAccess: true })",
    ],
  },
  {
    layout: 'a script that checks only a corner',
    files: {
      ...scripts({ 'test:types': 'tsc -p checks' }),
      'tsconfig.json': tsconfig(),
      'checks/tsconfig.json': tsconfig({}, {}),
      'checks/a.ts': '',
    },
    tests: [
      "typescript('./tsconfig.json', { strict: true })",
      "typescript('./checks/tsconfig.json', { strict: true }).include('checks')",
    ],
  },
  {
    layout: 'a tsconfig that turns a part of strict off',
    files: { 'tsconfig.json': tsconfig({ strict: true, noImplicitAny: false }) },
    tests: ["typescript('./tsconfig.json', { noImplicitAny: true })"],
  },
  {
    layout: 'pnpm packages under a root of references',
    files: {
      'pnpm-workspace.yaml': "packages:\n  - 'packages/*'\n",
      ...scripts({ types: 'tsc -b' }),
      'tsconfig.json': { files: [], references: [{ path: 'packages/a' }] },
      ...workspace('a'),
      ...workspace('b', { config: tsconfig({ strict: true }) }),
    },
    tests: ['typescript({ strict: true }).perPackage()'],
  },
  {
    layout: "packages that the root's script checks as one",
    files: {
      ...scripts({ typecheck: 'tsc' }, WORKSPACES),
      'tsconfig.json': tsconfig({}, { include: ['packages/a', 'packages/b'] }),
      ...workspace('a', { run: { 'gen:types': 'tsc' } }),
      ...workspace('b', { config: null }),
      ...workspace('site'),
    },
    tests: [
      "typescript('./tsconfig.json', { strict: true })",
      "typescript({ strict: true }).include('packages/site').perPackage()",
    ],
  },
  {
    layout: 'packages whose scripts agree on a tsconfig',
    files: {
      ...scripts({}, WORKSPACES),
      ...workspace('a', { run: { check: 'tsc -p all.json' }, 'all.json': tsconfig() }),
      ...workspace('b', { run: { check: 'tsc -p all.json' }, 'all.json': tsconfig() }),
    },
    tests: ["typescript('./all.json', { strict: true }).perPackage()"],
  },
  {
    layout: 'one Vue package among plain ones',
    files: {
      ...scripts({}, WORKSPACES),
      ...workspace('a'),
      ...workspace('b'),
      ...workspace('web', { 'src/A.vue': '' }),
    },
    tests: [
      "typescript({ strict: true }).exclude('packages/web').perPackage()",
      "vue({ strict: true }).include('packages/web').perPackage()",
    ],
  },
  {
    layout: 'a Vue app whose only package has no tsconfig',
    files: {
      ...scripts({}, WORKSPACES),
      'tsconfig.json': tsconfig(),
      'src/A.vue': '',
      ...workspace('e2e', { config: null }),
    },
    tests: ["vue('./tsconfig.json', { strict: true })"],
  },
  {
    layout: 'packages that only the references of the root name',
    files: {
      ...scripts({}, WORKSPACES),
      'tsconfig.json': { files: [], references: [{ path: 'packages/a/tsconfig.lib.json' }] },
      ...workspace('a', { config: null, 'tsconfig.lib.json': tsconfig() }),
    },
    tests: ["typescript('./tsconfig.json', { strict: true })"],
  },
  {
    layout: "the root's own code in a folder, beside a package",
    files: {
      ...scripts({ types: 'npm run tsc -- --project client/tsconfig.json', tsc: 'tsc' }, WORKSPACES),
      'client/tsconfig.json': tsconfig(),
      'client/src/a.ts': '',
      ...workspace('viz'),
    },
    tests: [
      "typescript('./client/tsconfig.json', { strict: true })",
      "typescript({ strict: true }).exclude('client').perPackage()",
    ],
  },
  {
    layout: 'JavaScript alone',
    files: { 'tsconfig.json': tsconfig({ allowJs: true }, { include: ['lib'] }) },
    tests: ["typescript('./tsconfig.json', { checkJs: true })"],
  },
  {
    layout: 'Nx projects, of which one has components',
    files: {
      ...scripts({}),
      'nx.json': {},
      ...workspace('a', { 'package.json': null, 'project.json': {} }),
      ...workspace('web', { 'package.json': null, 'project.json': {}, 'src/A.vue': '' }),
    },
    tests: ['vue({ strict: true }).perPackage()'],
  },
  {
    layout: 'an Angular app',
    toolchain: 'angular',
    files: { 'angular.json': {}, 'tsconfig.json': tsconfig() },
    tests: ["angular('./tsconfig.json', { strict: true })"],
  },
])('checks the types of $layout', async ({ files, toolchain, tests }) => {
  expect((await proposed(files, toolchain)).tests).toEqual(tests);
});

test.each([
  ['prettier -c . && eslint .', 'eslint()'],
  [
    'eslint --max-warnings 0 --ext .js,.ts src lib/',
    "eslint().flags('--ext', '.js,.ts').include('src', 'lib')",
  ],
  ['NODE_ENV=test npx eslint "./src/**/*.{ts,vue}" --fix', "eslint().include('src/**/*.{ts,vue}')"],
  ['node node_modules/eslint/bin/eslint.js $FILES', 'eslint()'],
  ['next lint', 'eslint()'],
  [
    'concurrently "oxlint -c ci.json --deny-warnings src" "jest"',
    "oxlint({}, { flags: ['-c', 'ci.json'] }).include('src')",
  ],
  ['biome check --write --max-diagnostics 9 .', 'biome()'],
  ['oxlint; eslint lib', "eslint().include('lib')", 'oxlint()'],
  ['biome format .'],
  ['cd docs && eslint .'],
  ['echo eslint'],
])('reads the script %s', async (lint, ...tests) => {
  expect((await proposed(scripts({ lint }))).tests).toEqual(tests);
});

test.each([
  ['npm run lint:base -- ./lib', "eslint().flags('--quiet').include('lib')"],
  ['npm run --silent lint:base lib --fix', "eslint().flags('--quiet').include('lib')"],
  ['pnpm lint:base --ext .js lib', "eslint().flags('--quiet', '--ext', '.js').include('lib')"],
  ['yarn lint:middle lib', "eslint().flags('--quiet').include('src', 'lib')"],
  ['run-s "lint:b* -- lib" lint', "eslint().flags('--quiet').include('lib')"],
])('follows the script %s', async (lint, expected) => {
  const others = {
    'lint:base': 'eslint --quiet',
    ...(lint.includes('middle') && { 'lint:middle': 'yarn run lint:base src' }),
  };
  expect((await proposed(scripts({ lint, ...others }))).tests).toEqual([expected]);
});

test.each([
  [undefined, ['strict']],
  ['npm run lint', ['strict']],
  ['npm test', undefined],
  ['npx tsc --noEmit', undefined],
])("where CI runs %s, the project's own check is covered by %j", async (run, alsoWithout) => {
  const { root } = createProject(
    {
      ...scripts({ test: 'run-s types jest', types: 'tsc --noEmit' }),
      'tsconfig.json': tsconfig(),
      'src/a.ts': '',
      '.github/workflows/ci.yml': { on: 'push', jobs: { test: { steps: [{ run }] } } },
    },
    { toolchain: 'others' },
  );
  const { candidates } = await proposeTests(await detectProject(locateRatchet({ cwd: root })));
  expect(candidates.find(({ check }) => check).draft.alsoWithout).toEqual(alsoWithout);
});

test.each([
  { layout: 'a config and no script', files: { 'biome.json': {} }, tests: ['biome()'] },
  { layout: 'a Biome that only formats', files: { 'biome.json': { linter: { enabled: false } } }, tests: [] },
  {
    layout: 'packages that each run oxlint',
    files: {
      ...scripts({ lint: 'pnpm -r exec oxlint lib' }, WORKSPACES),
      ...workspace('a', { config: null, run: { lint: 'oxlint src' } }),
      ...workspace('b', { config: null, run: { lint: 'oxlint src' } }),
      ...workspace('c', { config: null, run: { lint: 'oxlint .' } }),
    },
    tests: ["oxlint().include('**/src/**', 'packages/c')"],
  },
  {
    layout: 'eslintrc files that cascade from the root',
    files: {
      ...scripts({ lint: 'eslint .' }, WORKSPACES),
      ...workspace('a', { config: null, '.eslintrc.json': {} }),
    },
    tests: ['eslint()'],
  },
  {
    layout: 'a flat config in a folder that is no package',
    toolchain: 'middle',
    files: { 'eslint.config.js': '', 'web/eslint.config.js': '' },
    tests: ["eslint().flags('--flag', 'v10_config_lookup_from_file')"],
  },
])('lints $layout', async ({ files, toolchain, tests }) => {
  expect((await proposed(files, toolchain)).tests).toEqual(tests);
});

test.each([
  { where: 'the main code', folder: 'src', others: 0, include: ['src/**/*.{js,jsx}'] },
  { where: 'a corner of a larger project', folder: 'docs/src', others: 100, include: undefined },
])('a few files of each language in $where give files() on $include', async ({ folder, others, include }) => {
  const paths = [
    ...['a.js', 'b.js', 'c.js', 'd.tsx', 'e.tsx'].map((name) => `${folder}/${name}`),
    ...Array.from({ length: others }, (_, index) => `src/m${index}.ts`),
  ];
  const { root } = createProject(Object.fromEntries(paths.map((path) => [path, ''])));
  const { candidates } = await proposeTests(await detectProject(locateRatchet({ cwd: root })));
  expect(candidates.find(({ draft }) => draft.builder === 'files')?.draft.include).toEqual(include);
});

test('says which linter and which arguments it leaves out', async () => {
  const files = {
    ...scripts({ lint: 'oxlint && stylelint -c css.json "**/*.css"' }),
    '.eslintrc.json': {},
    'a.css': '',
  };
  expect(await proposed(files)).toEqual({
    tests: ['oxlint()', "stylelint().include('**/*.css')"],
    notes: [expect.stringMatching(/^ESLint gets no test/), expect.stringMatching(/without .*: -c css.json$/)],
  });
});

test.each([
  {
    files: { 'tsconfig.json': tsconfig(), 'src/A.vue': '' },
    call: { builder: 'vue', args: ['./tsconfig.json', { strict: true }] },
  },
  {
    files: { ...scripts({}, WORKSPACES), ...workspace('a') },
    call: { builder: 'typescript', args: [{ strict: true }], perPackage: true },
  },
])('add gives a compiler flag to $call.builder, as init would', async ({ files, call }) => {
  const { root: cwd } = createProject({ 'src/a.ts': '', ...files }, { toolchain: 'others' });
  const request = { cwd, name: 'strict', kind: 'ts-flag', value: 'strict', globs: [] };
  expect(await draftFor(request, locateRatchet({ cwd }))).toMatchObject(call);
});
