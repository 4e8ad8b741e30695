import { readdirSync, readFileSync } from 'node:fs';
import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A package may import only from the layers before its own. */
const layers = [
  ['constraints', 'results'],
  ['core'],
  ['regexp', 'tsquery', 'pattern', 'eslint', 'typescript', 'command', 'stylelint', 'coverage'],
  ['oxlint', 'knip', 'angular'],
  ['reporters', 'report'],
  ['compat', 'setup'],
  ['api'],
  ['cli'],
];

function importRulesFor(name) {
  const layer = layers.findIndex((names) => names.includes(name));
  if (layer < 0) throw new Error(`Give packages/${name} a layer in eslint.config.js.`);
  const { dependencies = {} } = JSON.parse(readFileSync(`packages/${name}/package.json`, 'utf8'));
  const allowed = layers
    .slice(0, layer)
    .flat()
    .map((lower) => `@betterest/${lower}`)
    .filter((lower) => lower in dependencies);
  const patterns = [
    {
      group: ['@betterest/*', ...allowed.map((lower) => `!${lower}`)],
      message: "Import only from lower layers that this package's package.json lists.",
    },
    { regex: '^(\\.\\./)+[^/]+/src/', message: 'Import another package by its name.' },
    ...(layer === 0 ? [{ group: ['node:*'], message: 'This package is pure: no files, git or clock.' }] : []),
  ];
  return { files: [`packages/${name}/src/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default tseslint.config(
  { ignores: ['dist/', 'examples/legacy-shop/src/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  { files: ['**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['packages/*/src/**/*.ts'],
    languageOptions: { parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/await-thenable': 'error',
    },
  },
  readdirSync('packages').map(importRulesFor),
);
