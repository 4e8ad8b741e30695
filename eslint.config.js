import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import js from '@eslint/js';
import glob from 'fast-glob';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const root = import.meta.dirname;
/** One program for each run: a package's own in its folder, and otherwise that of all. One for each would fill the heap. */
const tsconfigRootDir = existsSync('tsconfig.json') ? process.cwd() : root;

/** A package may import only from the rows before its own. */
const LAYERS = [
  ['constraints', 'results'],
  ['kit'],
  ['project'],
  ['adapters'],
  ['catalogue'],
  ['core'],
  ['workflows'],
  ['reporters', 'dashboard'],
  ['compat', 'setup', 'tasks'],
  ['api', 'editor'],
  ['cli', 'vscode'],
];
const KNOW_NO_ADAPTER = ['core', 'workflows'];

/** Inside these packages, a folder may import only from the folders before it. */
const FOLDERS = {
  kit: ['base', 'files', 'define', 'tools'],
  core: ['settings', 'faults', 'load', 'findings', 'cache', 'jobs', 'measure', 'store', 'judge', 'run'],
};

const packages = glob
  .sync(['packages/*/package.json', 'packages/adapters/*/package.json'], { cwd: root })
  .map((path) => {
    const { name, dependencies = {} } = JSON.parse(readFileSync(`${root}/${path}`, 'utf8'));
    const layer = LAYERS.findIndex((row) => row.includes(path.split('/')[1]));
    if (layer < 0) throw new Error(`Give ${path} a layer in eslint.config.js.`);
    const folder = path.replace('/package.json', '');
    return {
      name,
      folder,
      layer,
      isAdapter: path.includes('/adapters/'),
      imports: Object.keys(dependencies),
    };
  });

function checkDependencies({ folder, layer, isAdapter, imports }) {
  const ours = packages.filter(({ name }) => imports.includes(name));
  const allowance = isAdapter ? 1 : KNOW_NO_ADAPTER.includes(basename(folder)) ? 0 : Infinity;
  const [wrong] = [
    ...ours.filter((other) => other.isAdapter || other.name.endsWith('/catalogue')).slice(allowance),
    ...ours.filter((other) => other.layer >= layer && !(isAdapter && other.isAdapter)),
  ];
  if (wrong) throw new Error(`${folder} must not depend on ${wrong.name}. See docs/architecture/README.md.`);
}

function importRulesFor(workspace) {
  checkDependencies(workspace);
  const { folder, layer, imports } = workspace;
  const patterns = [
    {
      regex: `^(?!\\.|node:|vscode$|(${imports.join('|')})(/|$))`,
      message: "Import only what this package's package.json lists.",
    },
    { regex: '^(\\.\\./)+.*/src/', message: 'Import another package by its name.' },
    ...(layer === 0 ? [{ group: ['node:*'], message: 'This package is pure: no files, git or clock.' }] : []),
  ];
  const restrict = (files, more) => ({
    files: [files],
    rules: { 'no-restricted-imports': ['error', { patterns: [...patterns, ...more] }] },
  });
  const order = FOLDERS[basename(folder)] ?? [];
  return [
    restrict(`${folder}/src/**`, []),
    ...order.map((name, index) =>
      restrict(`${folder}/src/${name}/**`, [
        {
          regex: `^\\.\\./(?!(${order.slice(0, index).join('|')})/)`,
          message: `Folders import in one direction: ${order.join(' < ')}.`,
        },
      ]),
    ),
  ];
}

export default tseslint.config(
  { ignores: ['dist/', 'examples/legacy-shop/src/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  { files: ['**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['packages/**/src/**/*.ts'],
    languageOptions: { parserOptions: { project: './tsconfig.json', tsconfigRootDir } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/await-thenable': 'error',
    },
  },
  packages.flatMap(importRulesFor),
);
