import { mkdirSync, readdirSync, symlinkSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { config } from './support/configs.js';
import { createProject } from './support/project.js';
import { runIn } from './support/runs.js';

const TYPES = "() => typescript('./tsconfig.json')";
const tsconfig = (include, more) => ({
  compilerOptions: {
    strict: true,
    types: [],
    lib: ['es2020'],
    module: 'esnext',
    moduleResolution: 'bundler',
    ...more,
  },
  include,
});

function projectWith(files, test = TYPES) {
  const ignored = 'node_modules\ndist\ngenerated\n*.gen.ts\n*.js\n!*.config.js\n';
  return createProject(
    { '.gitignore': ignored, '.betterer.cjs': config({ test }), ...files },
    { toolchain: 'oldest', git: true },
  );
}

async function expectNotReady(project, text, request, options) {
  const before = project.exists('.betterer.results') && project.results;
  const { exitCode, tests } = await runIn(project, request, options);
  expect({ exitCode, ...tests[0].failure }).toMatchObject({
    exitCode: 2,
    code: 'CHECKOUT_NOT_READY',
    message: expect.stringContaining(text),
  });
  expect(project.exists('.betterer.results') && project.results).toBe(before);
}

describe('a workspace package', () => {
  const declared = (type) => ({
    'packages/core/dist/index.d.ts': `export declare function find(): ${type};\n`,
  });
  const BUILD = 'Build it with `npm run build` in packages/core.';

  function workspace(files, types = 'dist/index.d.ts') {
    const project = projectWith({
      'package.json': { workspaces: ['packages/*'] },
      'tsconfig.json': tsconfig(['packages/app']),
      'packages/core/package.json': { name: 'core', types, scripts: { build: 'tsc' } },
      'packages/core/src/index.ts': 'export const find = (): string | undefined => undefined;\n',
      'packages/app/package.json': { name: 'app', dependencies: { core: '*' } },
      'packages/app/main.ts': "import { find } from 'core';\nexport const size = find().length;\n",
      ...files,
    });
    symlinkSync('../packages/core', project.path('node_modules/core'));
    return project;
  }

  it('that is not built is not recorded, not even by --update', async () => {
    const project = workspace();
    await expectNotReady(project, `core is not built. ${BUILD}`, { update: true });
    project.write(declared('string | undefined'));
    expect((await runIn(project)).tests[0].now).toBe(1);
    project.write({ 'packages/core/dist': null });
    await expectNotReady(project, BUILD);
  });

  it('that is not built means nothing to a folder that installs it from the registry', async () => {
    const project = workspace({
      '.betterer.cjs': "exports.cycles = require('betterest').cycles().include('site/**');",
      'site/package.json': { dependencies: { core: '1.0.0' } },
      'site/yarn.lock': '',
      'site/main.ts': "import 'core';\n",
    });
    expect((await runIn(project)).exitCode).toBe(0);
  });

  it('that is built does not excuse a wrong path into it', async () => {
    const project = workspace(declared('string'));
    await runIn(project);
    project.write({ 'packages/app/more.ts': "export * from 'core/nothing';\n" });
    expect((await runIn(project)).added).toEqual(['packages/app/more.ts:1 TS2307']);
  });

  it('whose failing import is on record keeps passing, and other issues are judged', async () => {
    const project = workspace({
      'packages/core/package.json': { name: 'core' },
      'packages/app/old.ts': 'export const twice = (n) => n * 2;\n',
    });
    expect((await runIn(project)).tests[0].now).toBe(2);
    project.write({ 'packages/core/package.json': { name: 'core', types: 'dist/index.d.ts' } });
    expect((await runIn(project, { mode: 'ci' })).exitCode).toBe(0);
    project.write({
      'packages/app/main.ts': `${project.read('packages/app/main.ts')}export const half = (n) => n / 2;\n`,
    });
    expect((await runIn(project)).added).toEqual(['packages/app/main.ts:3 TS7006']);
  });

  it('whose build is older than its source fixes nothing', async () => {
    const project = workspace(declared('string | undefined'));
    await runIn(project);
    project.write(declared('string'));
    utimesSync(project.path('packages/core/dist/index.d.ts'), 1000, 1000);
    const cause = `core has a build that is older than its source. ${BUILD}`;
    expect((await runIn(project)).tests[0]).toMatchObject({
      status: 'same',
      now: 1,
      notMeasured: [{ cause }],
    });
    utimesSync(project.path('packages/core/src/index.ts'), 500, 500);
    expect((await runIn(project)).tests[0]).toMatchObject({ status: 'better', now: 0 });
  });

  it.each([
    ['the whole folder', () => ['']],
    ['each package', (modules) => readdirSync(modules).map((name) => `/${name}`)],
  ])("is not trusted where a worktree links to the main checkout's node_modules: %s", async (_, linksOf) => {
    const project = workspace({}, 'src/index.ts');
    await runIn(project);
    project.commit();
    project.git('worktree', 'add', '--quiet', '../other');
    for (const name of linksOf(project.path('node_modules'))) {
      const link = project.path(`../other/node_modules${name}`);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(project.path(`node_modules${name}`), link);
    }
    await expectNotReady(
      project,
      'core resolves into another checkout.',
      { mode: 'ci' },
      { cwd: project.path('../other') },
    );
  });
});

describe('a dependency', () => {
  const files = {
    'tsconfig.json': tsconfig(['web']),
    'yarn.lock': '',
    'web/main.ts': "import { pad } from 'padding';\nexport const padded = pad();\n",
  };

  it('that is declared and not installed asks for the install', async () => {
    const project = projectWith({
      ...files,
      'web/package.json': { dependencies: { padding: '1' } },
      'web/node_modules/padding/index.d.ts': 'export function pad(): string;\n',
    });
    await runIn(project);
    project.write({ 'web/node_modules': null });
    await expectNotReady(
      project,
      'web/main.ts: padding is not installed. Install it with `yarn install` in web.',
    );
  });

  it('that nobody declares is an issue', async () => {
    expect((await runIn(projectWith(files))).tests[0]).toMatchObject({ status: 'new', now: 1 });
  });
});

describe('an ignored file', () => {
  const scripts = { 'package.json': { scripts: { build: 'tsc', 'gen:api': 'openapi -o src/generated' } } };

  it.each(['./generated/api', '@/generated/api.js', './routes.gen'])(
    '%s that is missing names its script',
    async (specifier) => {
      const project = projectWith({
        ...scripts,
        'tsconfig.json': tsconfig(['src'], { paths: { '@/*': ['./src/*'] } }),
        'src/a.ts': `export * from '${specifier}';\n`,
      });
      await expectNotReady(project, 'has not been generated. Generate it with `npm run gen:api`.');
    },
  );

  it('is not what a misspelt import means, though all JavaScript is ignored', async () => {
    const project = projectWith({
      'tsconfig.json': tsconfig(['src']),
      'src/a.ts': "export * from './tpyo.js';\n",
    });
    expect((await runIn(project)).tests[0]).toMatchObject({ status: 'new', now: 1 });
  });

  it('that is missing fixes no issue of a rule that needs its types, and spares the other rules', async () => {
    const rules = "rules: { '@typescript-eslint/no-floating-promises': 2, 'no-debugger': 2 }";
    const main = "import { save } from './store';\nsave();\n";
    const project = projectWith(
      {
        ...scripts,
        'eslint.config.js': `module.exports = [require('typescript-eslint').configs.base, { files: ['**/*.ts'], languageOptions: { parserOptions: { project: true } }, ${rules} }];`,
        'tsconfig.json': tsconfig(['src']),
        'src/generated/api.ts': 'export async function save() {}\n',
        'src/store.ts': "export * from './generated/api';\n",
        'src/main.ts': main,
      },
      "() => eslint().include('src/**')",
    );
    expect((await runIn(project)).tests[0].now).toBe(1);
    project.write({ 'src/generated': null });
    await expectNotReady(project, 'src/store.ts: src/generated/api.ts is ignored by git');
    project.write({ 'src/main.ts': "import './store';\ndebugger;\n" });
    expect((await runIn(project)).added).toEqual(['src/main.ts:2 no-debugger']);
  });
});
