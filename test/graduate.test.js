import { configApi } from '@betterest/api';
import { resolveSettings } from '@betterest/core';
import { applyRemoval, planGraduation, planRemoval } from '@betterest/setup';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { SAMPLES } from '../packages/adapters/typescript/src/graduate.ts';
import { createProject } from './support/project.js';
import { runIn } from './support/runs.js';

const TSCONFIG = `{
\t// Ours.
\t"compilerOptions": {
\t\t"lib": ["es5"], "types": [], "strict": false // For now.
\t},
\t"include": ["src"]
}
`;
const config = (
  tests,
) => `const { biome, eslint, oxlint, regexp, stylelint, typescript } = require('betterest');
module.exports = { ${tests} };`;

async function carryOut(plan, project, name) {
  const settings = resolveSettings({ cwd: project.root, workers: 0, cache: false });
  const planned = await plan(name, settings, configApi);
  await applyRemoval(planned, settings, configApi);
  return planned;
}
const graduate = (project) => carryOut(planGraduation, project, 'goal');
const remove = (project, name = 'goal') => carryOut(planRemoval, project, name);

function projectWith(goal, files, toolchain = 'middle') {
  return createProject({ '.betterer.cjs': config(`goal: ${goal}`), ...files }, { toolchain });
}

test.each([
  [
    'its comment and its import',
    `import { regexp, tsquery } from 'betterest';\n\nexport default {\n  // Why.\n  goal: () => tsquery('A'), // Soon.\n\n  other: () => regexp(/B/),\n};\n`,
    `import { regexp } from 'betterest';\n\nexport default {\n  other: () => regexp(/B/),\n};\n`,
  ],
  [
    'what only it used',
    `import { regexp } from 'betterest';\r\n\r\nconst WORD = /A/;\r\n\r\nexport default {\r\n  'goal': () => regexp(WORD)\r\n};\r\n`,
    `export default {};\r\n`,
  ],
  [
    'its export',
    `import { regexp } from 'betterest';\n\nexport const goal = regexp(/A/);\nexport const other = regexp(/B/);\n`,
    `import { regexp } from 'betterest';\n\nexport const other = regexp(/B/);\n`,
  ],
  [
    'its comma',
    `const { regexp } = require('betterest');\nmodule.exports = { other: regexp(/B/), goal: regexp(/A/) };`,
    `const { regexp } = require('betterest');\nmodule.exports = { other: regexp(/B/) };`,
  ],
])('a removed test goes with %s', async (_, before, after) => {
  const project = createProject({ '.betterer.ts': before });
  await remove(project);
  expect(project.read('.betterer.ts')).toBe(after);
});

test('remove records nothing else, and also takes a test that only the record has', async () => {
  const tests = (names) => config(names.map((it) => `${it}: regexp(/${it}/).include('src/**')`).join());
  const project = createProject({
    '.betterer.cjs': tests(['goal', 'old', 'kept']),
    'src/a.js': 'goal old kept',
  });
  await runIn(project);
  const kept = /test "kept"[^]*?(?=\ntest |$)/.exec(project.results)[0].trim();
  project.write({ '.betterer.cjs': tests(['goal', 'kept']), 'src/b.js': 'kept' });
  await remove(project);
  await remove(project, 'old');
  expect(project.results.match(/test ".*"/g)).toEqual(['test "kept"']);
  expect(project.results).toContain(kept);
  expect((await runIn(project)).added).toEqual(['src/b.js:1']);
  await expect(remove(project, 'kep')).rejects.toMatchObject({ hint: 'The tests are: "kept".' });
});

test.each([
  [`Object.fromEntries([['goal', regexp(/A/)]])`],
  [`{ ...{ goal: regexp(/B/) }, goal: regexp(/A/) }`],
])('remove leaves %s alone', async (tests) => {
  const text = `const { regexp } = require('betterest');\nmodule.exports = ${tests};`;
  const project = createProject({ '.betterer.cjs': text });
  await expect(remove(project)).rejects.toMatchObject({ code: 'CONFIG_UNEDITABLE' });
  expect(project.read('.betterer.cjs')).toBe(text);
});

test('a flag goes from zero to the tsconfig, and the guard asks for no reason', async () => {
  const goal = 'typescript({ strict: true, noImplicitReturns: true, noEmit: true }).forbidSilencing()';
  const project = createProject(
    {
      '.betterer.cjs': config(`goal: ${goal}`),
      '.gitignore': 'node_modules',
      'tsconfig.json': TSCONFIG,
      'src/a.ts': 'export const f = (n) => n;',
    },
    { toolchain: 'middle', git: true },
  );
  await runIn(project);
  project.commit();
  project.git('switch', '-qc', 'work');
  await expect(graduate(project)).rejects.toThrow('"goal" has 1 issue left, so nothing was changed.');

  project.write({ 'src/a.ts': 'export const f = (n: number) => n;' });
  expect((await project.run()).output).toContain('betterer graduate goal');
  expect((await project.run()).output).not.toContain('graduate');
  project.commit();
  const preview = await project.run('graduate', 'goal', '--dry-run');
  expect(preview.output).toMatch(/"noImplicitReturns": true[^]*It caught 8 errors planted/);
  expect(project.git('status', '--porcelain')).toBe('');

  expect((await graduate(project)).nextTest).toContain('noUncheckedIndexedAccess');
  expect(project.read('tsconfig.json')).toBe(
    TSCONFIG.replace('false // For now.', 'true, // For now.\n\t\t"noImplicitReturns": true'),
  );
  expect(project.read('.betterer.cjs') + project.results).not.toContain('goal');
  project.commit();
  expect(await project.run('ci', '--base', 'main', '--guard')).toMatchObject({ code: 0 });
});

test('each planted error is refused by its own flag, and by no other', () => {
  const linesWithErrors = (options) => {
    const text = Object.values(SAMPLES).slice(0, -1).join('\n');
    const host = ts.createCompilerHost({});
    const readFile = (path) => (path === 'a.ts' ? text : ts.sys.readFile(path));
    const all = { lib: ['lib.es5.d.ts'], types: [], strict: false, ...options };
    const program = ts.createProgram(['a.ts'], all, Object.assign(host, { readFile }));
    const file = program.getSourceFile('a.ts');
    return program
      .getSemanticDiagnostics(file)
      .map((it) => file.getLineAndCharacterOfPosition(it.start).line);
  };
  const flags = Object.keys(SAMPLES).slice(0, -1);
  const on = Object.fromEntries(flags.map((flag) => [flag, true]));
  expect(new Set(linesWithErrors(on)).size).toBe(flags.length);
  for (const [line, flag] of flags.entries())
    expect(linesWithErrors({ ...on, [flag]: false }), flag).not.toContain(line);
});

test("a test does not graduate if the project's own check passes a planted error", async () => {
  const project = projectWith('typescript({ strict: true, noImplicitAny: null })', {
    'tsconfig.json': TSCONFIG.replace('"types"', '"noImplicitAny": false, "types"'),
    'src/a.ts': 'export {};',
  });
  await expect(graduate(project)).rejects.toThrow('passed this at the end of src/a.ts: (function (x)');
});

test("a flag stays in the test while the project's own check would fail outside it", async () => {
  const project = projectWith(`typescript({ noImplicitAny: true }).include('src/new/**')`, {
    'tsconfig.json': TSCONFIG,
    'src/new/a.ts': 'export {};',
    'src/old.ts': 'export const f = (n) => n;',
  });
  await expect(graduate(project)).rejects.toThrow(/own check would fail.*\n {2}src\/old.ts:1:19/);
  expect(project.read('tsconfig.json')).toBe(TSCONFIG);
});

test('rows that were not measured keep a test from graduating', async () => {
  const project = projectWith(`typescript({ noImplicitAny: true })`, {
    'tsconfig.json': TSCONFIG,
    'src/a.ts': 'export const f = (n) => n;',
  });
  await runIn(project);
  project.write({ 'src/a.ts': '// @ts-nocheck\nexport const f = (n) => n;' });
  await expect(graduate(project)).rejects.toThrow('1 recorded issue that could not be measured');
});

test('clean packages graduate first, unless their own check reads an unclean one', async () => {
  const sources = {
    clean: 'export {};',
    dirty: 'export const f = (n) => n;',
    user: `export { f } from '../../dirty/src/a';`,
  };
  const packages = Object.entries(sources).flatMap(([name, code]) => [
    [`packages/${name}/package.json`, { name }],
    [`packages/${name}/tsconfig.json`, TSCONFIG],
    [`packages/${name}/src/a.ts`, code],
  ]);
  const project = projectWith(`typescript({ noImplicitAny: true }).perPackage()`, {
    'package.json': { workspaces: ['packages/*'] },
    ...Object.fromEntries(packages),
  });
  const graduated = () =>
    Object.keys(sources).filter((name) => project.read(`packages/${name}/tsconfig.json`) !== TSCONFIG);
  expect(await graduate(project)).toMatchObject({ left: 1, remaining: ['goal'] });
  expect(graduated()).toEqual(['clean']);
  project.write({ 'packages/dirty/src/a.ts': 'export const f = 1;' });
  expect(await graduate(project)).toMatchObject({ left: 0, remaining: [] });
  expect(graduated()).toEqual(Object.keys(sources));
});

test.each([
  ['typescript', 'newest'],
  ['vue', 'others'],
])('%s() graduates with the %s toolchain, which catches a planted error', async (builder, toolchain) => {
  const component = '<script setup lang="ts">\nconst n = 1;\n</script>\n';
  const files = {
    'tsconfig.json': TSCONFIG.replace('["es5"]', '["es2020"], "skipLibCheck": true'),
    'src/a.ts': 'export {};',
    ...(builder === 'vue' && { 'src/A.vue': component }),
  };
  const project = projectWith(`require('betterest').${builder}({ noImplicitAny: true })`, files, toolchain);
  expect((await graduate(project)).plan.notes[0]).toContain('It caught 1 error');
  expect(project.read('tsconfig.json')).toContain('"noImplicitAny": true');
});

const NO_VAR = `eslint({ 'no-var': 'error' })`;
test.each([
  [
    `${NO_VAR}.include('src').exclude('src/old/**')`,
    'middle',
    'eslint.config.mjs',
    `export default [\n  // Ours.\n  { rules: { "no-var": "warn" } },\n];\n`,
    `export default [\n  // Ours.\n  { rules: { "no-var": "warn" } },\n  {\n    files: ["src/**"],\n    ignores: ["src/old/**"],\n    rules: { "no-var": "error" },\n  },\n];\n`,
  ],
  [
    `eslint({ eqeqeq: 'error' })`,
    'oldest',
    '.eslintrc.yml',
    `# Ours.\nroot: true\nrules:\n  eqeqeq: [warn, smart] # Why.\n`,
    `# Ours.\nroot: true\nrules:\n  eqeqeq: [error, smart] # Why.\n`,
  ],
  [
    `eslint({ eqeqeq: ['error', 'smart'] })`,
    'eslint-7',
    '.eslintrc.js',
    `module.exports = {\n  root: true,\n  rules: {\n    semi: 0,\n  },\n};\n`,
    `module.exports = {\n  root: true,\n  rules: {\n    semi: 0,\n    eqeqeq: ['error', 'smart'],\n  },\n};\n`,
  ],
  [
    `oxlint({ eqeqeq: 'error' })`,
    'others',
    '.oxlintrc.json',
    `{ "rules": { "eqeqeq": "warn" } } // Ours.`,
    `{ "rules": { "eqeqeq": "error" } } // Ours.`,
  ],
  [
    `biome({ 'suspicious/noVar': 'error' }).exclude('src/old/**')`,
    'others',
    'biome.jsonc',
    `{ "files": { "includes": ["src/*"] }, "linter": { "rules": { "suspicious": { "noVar": "off" } } } }`,
    `{ "files": { "includes": ["src/*"] }, "linter": { "rules": { "suspicious": { "noVar": "error" } } } }`,
  ],
  [
    `stylelint({ rules: { 'color-no-hex': true } }).include('src/*.css')`,
    'others',
    '.stylelintrc.json',
    `{ "rules": { "block-no-empty": true } }`,
    `{ "rules": { "block-no-empty": true, "color-no-hex": true } }`,
  ],
])('%s graduates with the %s toolchain into %s', async (goal, toolchain, name, before, after) => {
  const sources = { 'src/a.js': 'f();\n', 'src/old/b.js': 'var b;\n', 'src/a.css': 'a { color: red; }\n' };
  const project = projectWith(goal, { [name]: before, ...sources }, toolchain);
  expect(await graduate(project)).toMatchObject({ remaining: [] });
  expect(project.read(name)).toBe(after);
});

test('under ESLint 10, a rule graduates in the clean packages of a shared config first', async () => {
  const project = projectWith(
    `${NO_VAR}.perPackage()`,
    {
      'package.json': { workspaces: ['clean', 'dirty'] },
      'eslint.config.mjs': 'export default [{}];\n',
      'clean/package.json': {},
      'clean/a.js': 'f();',
      'dirty/package.json': {},
      'dirty/a.js': 'var a;',
    },
    'newest',
  );
  expect(await graduate(project)).toMatchObject({ left: 1, remaining: ['goal'] });
  expect(project.read('eslint.config.mjs')).toContain(
    `{ ignores: ['dirty/**'], rules: { 'no-var': 'error' } }`,
  );
  project.write({ 'dirty/a.js': 'let a;' });
  expect(await graduate(project)).toMatchObject({ left: 0, remaining: [] });
  expect(project.read('eslint.config.mjs')).toContain(`{ rules: { 'no-var': 'error' } }`);
});

test('a config that is too dynamic gets the lines to add, and the proof once they are there', async () => {
  const made = (rules) => `export default [${rules}].map((rules) => ({ rules }));`;
  const project = projectWith(NO_VAR, { 'eslint.config.mjs': made('{}'), 'src/a.js': 'f();' });
  await expect(graduate(project)).rejects.toThrow(
    `Add this to eslint.config.mjs:\n  { rules: { 'no-var': 'error' } }`,
  );
  project.write({ 'eslint.config.mjs': made(`{ 'no-var': 2 }`) });
  expect(await project.run('graduate', 'goal')).toMatchObject({ code: 0 });
  expect(project.read('.betterer.cjs')).not.toContain('goal');
});

test('a rule that an override would leave at a warning does not graduate', async () => {
  const before = `{ "overrides": [{ "files": ["src/**"], "rules": { "eqeqeq": "warn" } }] }`;
  const project = projectWith(
    `oxlint({ eqeqeq: 'error' })`,
    { '.oxlintrc.json': before, 'src/a.js': 'f();' },
    'others',
  );
  await expect(graduate(project)).rejects.toThrow('would not catch a new issue');
});

test.each(['regexp(/HACK/)', `require('betterest').deprecated()`])('%s cannot graduate', async (goal) => {
  await expect(graduate(projectWith(goal, {}))).rejects.toThrow('no config of the project');
});
