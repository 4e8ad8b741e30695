import { spawnSync } from 'node:child_process';
import { relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { repositoryWith } from './support/branches.js';
import { config } from './support/configs.js';
import { bin, cleanEnv, createProject } from './support/project.js';
import { runIn } from './support/runs.js';

const flat = (entry) => `module.exports = [${entry}];\n`;
const tsconfig = (compilerOptions = {}) => ({
  compilerOptions: { types: [], lib: ['es2020'], ...compilerOptions },
  include: ['src'],
});
const SHOUT = 'export function shout(words) {\n  debugger;\n  return words.toUpperCase();\n}\n';

async function recorded(files, test, toolchain = 'oldest') {
  const project = createProject(
    { '.gitignore': 'node_modules\n', '.betterer.cjs': config({ test }), ...files },
    { toolchain, git: true },
  );
  const { exitCode, tests } = await runIn(project);
  expect({ exitCode, failure: tests[0].failure }).toEqual({ exitCode: 0, failure: undefined });
  return project;
}

/** What became of the recorded issues after these changes. */
async function after(project, changes, request) {
  project.write(changes);
  const {
    exitCode,
    tests: [test],
  } = await runIn(project, request);
  return {
    exitCode,
    now: test.now,
    fixed: test.fixed.length,
    causes: test.notMeasured.map(({ cause }) => cause),
    outOfScope: test.outOfScope.map((path) => relative(project.root, path)),
  };
}

const stays = (cause) => ({
  exitCode: 0,
  now: 1,
  fixed: 0,
  causes: [expect.stringMatching(cause)],
  outOfScope: [],
});
const FIXED = { exitCode: 0, now: 0, fixed: 1, causes: [], outOfScope: [] };

describe('a lint rule that is off', () => {
  const files = { 'eslint.config.js': flat("{ rules: { 'no-debugger': 'error' } }"), 'src/a.js': SHOUT };
  const LINT = "() => eslint().include('src/**')";

  it.each([
    ['in the config', { 'eslint.config.js': flat('{}') }, /rule is off/],
    ['by a setting in the file', { 'src/a.js': `${SHOUT}/* eslint no-debugger: off */\n` }, /comment turns/],
    [
      'by a comment before the code',
      { 'src/a.js': `// Shouts.\n/* eslint-disable */\n${SHOUT}` },
      /comment turns/,
    ],
    [
      'for the ending that its file has got',
      {
        'src/a.js': null,
        'src/a.mjs': SHOUT,
        'eslint.config.js': flat("{ files: ['**/*.js'], rules: { 'no-debugger': 2 } }"),
      },
      /rule is off/,
    ],
  ])('%s keeps its row, in a cached run too', async (_, changes, cause) => {
    const project = await recorded(files, LINT);
    const before = project.results;
    expect(await after(project, changes)).toEqual(stays(cause));
    expect(await after(project, {}, { mode: 'ci' })).toEqual(stays(cause));
    expect(project.results).toBe(before);
  });

  it('loses its row when the code goes', async () => {
    const project = await recorded(files, LINT);
    expect(
      await after(project, { 'eslint.config.js': flat('{}'), 'src/a.js': SHOUT.replace('debugger;', '') }),
    ).toEqual(FIXED);
  });

  it('is named in each report, with a command that drops those rows and no others', async () => {
    const project = await recorded(
      {
        ...files,
        'src/b.js': 'export var old = 1;\n',
        'eslint.config.js': flat("{ rules: { 'no-debugger': 2, 'no-var': 2 } }"),
      },
      LINT,
    );
    project.write({ 'eslint.config.js': flat("{ rules: { 'no-var': 2 } }") });
    const { code, output } = await project.run('ci', '-R', 'json=out.json', '-R', 'markdown=out.md');
    expect(code).toBe(0);
    expect(output).toContain('2 issues (1 not measured)');
    expect(output).toContain('1 issue of no-debugger in src/a.js. The rule is off for the file.');
    expect(output).toContain('betterer --drop-unmeasured -f test');
    expect(project.read('out.md')).toContain('Not measured, so still recorded');
    expect(JSON.parse(project.read('out.json')).tests[0]).toMatchObject({
      fixed: [],
      notMeasured: [{ path: 'src/a.js', rule: 'no-debugger', dropped: false }],
    });

    expect((await project.run('--drop-unmeasured', '-f', 'test')).output).toContain(
      '2 → 1 issue (1 not measured and dropped)',
    );
    expect(project.results).not.toContain('no-debugger');
    expect(project.results).toContain('no-var');
  });

  it('is not staged as fixed by a hook in whose environment the config turns it off', async () => {
    const project = await recorded(
      { ...files, 'eslint.config.js': flat("{ rules: { 'no-debugger': process.env.VSCODE_PID ? 0 : 2 } }") },
      LINT,
    );
    project.commit();
    project.write({ 'src/b.js': 'export const b = 1;\n' });
    project.git('add', '.');
    expect((await project.run('precommit', { env: { VSCODE_PID: '1' } })).code).toBe(0);
    expect(project.git('status', '--porcelain')).toBe('A  src/b.js\n');
  });

  it.each([
    ['oxlint', '() => oxlint()', '.oxlintrc.json', { rules: { 'no-debugger': 'off' } }],
    ['Biome', '() => biome()', 'biome.json', { linter: { rules: { suspicious: { noDebugger: 'off' } } } }],
  ])('keeps its row under %s, which does not list its rules', async (_, test, name, off) => {
    const project = await recorded({ 'src/a.js': SHOUT, [name]: {} }, `${test}.include('src/**')`, 'others');
    expect(await after(project, { [name]: off })).toEqual(stays(/rule is off/));
    expect(await after(project, { 'src/a.js': SHOUT.replace('debugger;', '// debugger') })).toEqual(FIXED);
  });

  it('keeps its row under stylelint', async () => {
    const rules = (setting) => ({
      '.stylelintrc.json': { rules: { 'color-no-hex': setting, 'block-no-empty': true } },
    });
    const project = await recorded(
      { ...rules(true), 'src/a.css': 'a { color: #fff; }\n' },
      "() => stylelint().include('src/**')",
      'others',
    );
    expect(await after(project, rules(null))).toEqual(stays(/rule is off/));
  });

  it('keeps its row under knip', async () => {
    const project = await recorded(
      {
        'package.json': { name: 'app' },
        'knip.json': { entry: ['src/a.js'], project: ['src/**'], include: ['exports'] },
        'src/a.js': "import { b } from './b.js';\nb();\n",
        'src/b.js': 'export const b = () => 1;\nexport const unused = 2;\n',
      },
      "() => require('betterest').knip('./knip.json')",
      'others',
    );
    expect(
      await after(project, { 'knip.json': { entry: ['src/a.js'], project: ['src/**'], include: ['files'] } }),
    ).toEqual(stays(/rule is off/));
  });
});

describe('a rule that cannot work', () => {
  it('is not recorded for its complaint about the tsconfig', async () => {
    const parser =
      "require('typescript-eslint').configs.base, { files: ['**/*.ts'], languageOptions: { parserOptions: { project: true } } }";
    const project = await recorded(
      { 'eslint.config.js': flat(parser), 'tsconfig.json': tsconfig(), 'src/a.ts': 'export const a = 1;\n' },
      "() => eslint({ '@typescript-eslint/prefer-nullish-coalescing': 'error' }).include('src/**')",
    );
    project.write({ 'src/b.ts': 'export const b = 1;\n' });
    const { exitCode, tests } = await runIn(project, { mode: 'ci' });
    expect({ exitCode, ...tests[0] }).toMatchObject({
      exitCode: 0,
      now: 0,
      notices: [expect.stringContaining('needs strictNullChecks')],
    });
  });

  it('fails the test if it prints that it is skipped', async () => {
    const rule = `{ create: (context) => require('fs').existsSync(__dirname + '/.nx')
      ? { DebuggerStatement: (node) => context.report({ node, message: 'Out of bounds.' }) }
      : (process.stdout.write('warning No cached ProjectGraph is available. The rule will be skipped.\\n'), {}) }`;
    const plugin = `{ plugins: { '@nx': { rules: { bounds: ${rule} } } }, rules: { '@nx/bounds': 2 } }`;
    const project = createProject(
      {
        '.betterer.cjs': config({ test: "() => eslint().include('src/**')" }),
        'eslint.config.js': flat(plugin),
        'src/a.js': SHOUT,
        '.nx/graph.json': {},
      },
      { toolchain: 'oldest' },
    );
    await project.run();
    project.write({ '.nx': null });
    const { code, output } = await project.run();
    expect({ code, output }).toEqual({ code: 2, output: expect.stringContaining('npx nx show projects') });
    expect(project.results).toContain('Out of bounds.');
  });
});

describe('a file that leaves the test', () => {
  const files = {
    'eslint.config.js': flat("{ files: ['**/*.{js,jsx,ts}'], rules: { 'no-debugger': 2 } }"),
    'src/a.js': SHOUT,
    'src/b.js': '',
  };

  it.each([
    ['by its ending', 'src/a.tsx'],
    ['by its folder', 'legacy/a.js'],
  ])('%s is out of scope, and not fixed', async (_, path) => {
    const project = await recorded(files, '() => eslint().exclude(/legacy/)');
    expect(await after(project, { 'src/a.js': null, [path]: SHOUT })).toEqual({
      ...FIXED,
      fixed: 0,
      outOfScope: [path],
    });
  });

  it('is not taken for a namesake with other code', async () => {
    const project = await recorded(
      { ...files, 'legacy/a.js': 'if (window.debug) debugger;\n' },
      '() => eslint().exclude(/legacy/)',
    );
    expect(await after(project, { 'src/a.js': null })).toEqual(FIXED);
  });
});

describe('a file that the compiler no longer checks', () => {
  const CHECKED = "// @ts-check\nexport const size = 'wide' * 2;\n";
  const files = {
    'tsconfig.json': tsconfig({ allowJs: true, noEmit: true, skipLibCheck: true }),
    'src/a.js': CHECKED,
  };
  const TYPES = "() => typescript('./tsconfig.json')";

  it.each(['oldest', 'newest'])(
    'keeps its rows without // @ts-check, and the guard sees what is hidden (%s)',
    async (toolchain) => {
      const repository = await repositoryWith(
        { ...files, '.betterer.cjs': config({ test: TYPES }) },
        { toolchain },
      );
      await repository.branch(
        { 'src/a.js': `${CHECKED.replace('// @ts-check\n', '')}export const more = null * [];\n` },
        { update: false },
      );
      expect(await after(repository.project, {})).toEqual(stays(/neither checkJs nor/));
      expect(await repository.guard()).toMatchObject({
        exitCode: 1,
        hidden: expect.arrayContaining(['test src/a.js:2']),
      });
    },
  );

  it.each([
    [
      '// @ts-nocheck',
      { 'src/a.ts': '// @ts-nocheck\nexport const twice = (value) => value * 2;\n' },
      /@ts-nocheck/,
    ],
    ['a flag that is off', { 'tsconfig.json': tsconfig() }, /noImplicitAny is off/],
  ])('keeps its rows under %s', async (_, changes, cause) => {
    const project = await recorded(
      {
        'tsconfig.json': tsconfig({ strict: true }),
        'src/a.ts': 'export const twice = (value) => value * 2;\n',
      },
      TYPES,
    );
    expect(await after(project, changes)).toEqual(stays(cause));
  });

  it('is still checked by svelte-check beside 21 MB of JavaScript', async () => {
    const project = await recorded(
      {
        'tsconfig.json': tsconfig({ allowJs: true, noEmit: true, skipLibCheck: true }),
        'src/App.svelte': '<script lang="ts">\n  const size: number = "wide";\n</script>\n{size}\n',
      },
      "() => require('betterest').svelte('./tsconfig.json')",
      'others',
    );
    const data = Object.fromEntries(
      [1, 2, 3].map((n) => [`src/data${n}.js`, `export const data = '${'x'.repeat(7_400_000)}';\n`]),
    );
    expect(await after(project, data)).toEqual({ ...FIXED, now: 1, fixed: 0 });
  });
});

it.skipIf(process.platform === 'win32')('takes no output for whole that had no room', async () => {
  const tool =
    "for (let line = 1; line <= 150; line++) try { require('fs').writeSync(1, `a.txt:${line}:1: Line ${line} is wrong in some way or another.\\n`); } catch {}";
  const project = await recorded(
    { 'tool.cjs': tool, 'a.txt': Array.from({ length: 150 }, (_, line) => `line${line}\n`).join('') },
    "() => command(['node', 'tool.cjs'], { format: 'unix' })",
  );
  // A limit on the size of files cuts the output off as a full disk does.
  const limited = spawnSync('sh', ['-c', 'ulimit -f 8; exec "$0" "$1" ci', process.execPath, bin], {
    cwd: project.root,
    env: cleanEnv,
    encoding: 'utf8',
  });
  expect(limited.status).toBe(2);
  expect(limited.stdout + limited.stderr).toContain('There was no room in');
});

it('gives oxlint the tsconfig that the test names', async () => {
  const project = await recorded(
    {
      'tsconfig.app.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } }, include: ['src'] },
      'src/a.ts': "import { b } from '@/b';\nexport const a = () => b;\n",
      'src/b.ts': 'export const b = 1;\n',
    },
    "() => oxlint({ 'import/no-cycle': 'error' }, { flags: ['--tsconfig', 'tsconfig.app.json'] })",
    'others',
  );
  expect(
    await after(project, { 'src/b.ts': "import { a } from '@/a';\nexport const b = () => a;\n" }),
  ).toMatchObject({ exitCode: 1, now: 2 });
});

it('matches route folders by their brackets, and names a glob that matches nothing', async () => {
  const files = ['app/home.ts', 'app/[...all]/page.ts', 'app/[[...slug]]/x/page.ts', 'app/other/page.ts'];
  const project = await recorded(
    Object.fromEntries(files.map((name) => [name, '// HACK\n'])),
    "() => regexp(/HACK/).include('app/home.ts', 'app/[...all]/**', 'app/[[...slug]]/**', 'pages/**')",
  );
  expect((await runIn(project)).tests[0]).toMatchObject({
    now: 3,
    notices: ["Its .include() has 'pages/**', which selects no file."],
  });
});

it('names a test that a later config replaces', async () => {
  const tests = config({ test: '() => regexp(/HACK/)' });
  const project = createProject({ 'one.cjs': tests, 'two.cjs': tests, 'a.js': '' });
  expect((await project.run('-c', 'one.cjs', '-c', 'two.cjs')).output).toContain(
    'one.cjs has a test of this name too, which is not run.',
  );
});
