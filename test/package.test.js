import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../package.json' with { type: 'json' };
import { cleanEnv, createProject, repository } from './support/project.js';

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env: cleanEnv, encoding: 'utf8', stdio: 'pipe' });
const devTool = (name) => join(repository, 'node_modules/.bin', name);

/** Unpacks the tarball where a package manager would, with our own dependencies nested under it. */
function installPacked(files) {
  const project = createProject(files, { toolchain: 'newest' });
  // From a copy, because packing the repository would rebuild what the other tests are running.
  const staged = createProject({ 'package.json': { ...manifest, scripts: {}, workspaces: [] } });
  run(repository, 'cp', '-R', 'dist', 'LICENSE', staged.root);
  const tarball = staged.path(run(staged.root, 'npm', 'pack', '--silent').trim());
  const installed = project.path('node_modules/betterest');
  mkdirSync(join(installed, 'node_modules/@ast-grep'), { recursive: true });
  run(installed, 'tar', '-xzf', tarball, '--strip-components=1');
  for (const name of Object.keys(manifest.dependencies))
    symlinkSync(join(repository, 'node_modules', name), join(installed, 'node_modules', name));
  return { project, tarball };
}

const CONFIG = `import { BettererFileTest, BettererTest, eslint, regexp, smaller, tsquery, typescript } from 'betterest';

export default {
  types: () => typescript('./tsconfig.json', { noUncheckedIndexedAccess: true }).exclude(/\\.test\\./).goal(3),
  lint: () => eslint({ 'no-var': 'error' }).include('src/*.js').deadline('2999-01-01'),
  any: () => tsquery('AnyKeyword', ({ text }) => \`Not \${text}.\`).include('src/*').forbidSwaps(),
  hacks: regexp(/HACK/).include(['src/*']).help('Open a ticket.'),
  plain: { test: () => 1, constraint: smaller, goal: 0 },
  size: () => new BettererTest({ test: async () => 1, constraint: smaller }),
  custom: () => new BettererFileTest(([path = ''], result) => result.addFile(path, '').addIssue(0, 0, 'No')).include('src/*.js'),
};
// @ts-expect-error A string is no RegExp.
export const wrong = () => regexp('HACK');
`;

test('the packed product runs and type-checks beside TypeScript 7 and ESLint 10, and passes publint and attw', () => {
  const { project, tarball } = installPacked({
    'tsconfig.json': { compilerOptions: { types: [] }, include: ['src'] },
    'tsconfig.configs.json': {
      compilerOptions: { strict: true, module: 'nodenext', types: [], noEmit: true },
      files: ['.betterer.mts', 'other.cts'],
    },
    'eslint.config.mjs': 'export default [{}];',
    '.betterer.mts': CONFIG,
    'other.cts': CONFIG,
    'src/a.ts': 'export const first = (all: string[]) => all[0].length as any; // HACK\n',
    'src/b.js': 'var b;\n',
  });
  const output = run(project.root, process.execPath, join('node_modules/betterest', manifest.bin.betterer));
  expect(output.match(/is new: 1\b/g)).toHaveLength(7);
  expect(run(project.root, 'node_modules/.bin/tsc', '-p', 'tsconfig.configs.json')).toBe('');
  expect(run(project.root, devTool('publint'), '--strict', tarball)).not.toMatch(/Errors|Warnings/);
  expect(run(project.root, devTool('attw'), tarball)).toContain('No problems found');
});

test('import and require give one API, and load no tool', () => {
  const script = `import('betterest').then((imported) => {
    const required = require('betterest');
    const isShared = Object.keys(required).every((name) => imported[name] === required[name]);
    const others = Object.keys(require.cache).filter((path) => !path.includes('/betterest/dist/'));
    console.log(JSON.stringify({ isShared, others, names: Object.keys(imported) }));
  })`;
  const { isShared, others, names } = JSON.parse(
    run(installPacked().project.root, process.execPath, '-e', script),
  );
  expect({ isShared, others }).toEqual({ isShared: true, others: [] });
  expect(names).toEqual(
    expect.arrayContaining(['betterer', 'command', 'coverage', 'oxlint', 'pattern', 'stylelint']),
  );
});

test('the demo catches its regression', () => {
  const output = run(repository, process.execPath, 'examples/legacy-shop/demo.js');
  expect(output).toMatch(
    /no any got worse: 1 → 2 issues[^]*src\/basket\.ts:13:34[^]*strict types got better/,
  );
});
