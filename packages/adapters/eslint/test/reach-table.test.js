import { execFileSync } from 'node:child_process';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { cleanEnv, createProject } from '../../../../test/support/project.js';
import { NAMED_FILES, PLUGINS } from '../src/reach/table.js';

// The first has the rules of `eslint-plugin-n`, which took its place, and does not run on ESLint 9.
// The second may read anything.
const PACKAGES = Object.keys(PLUGINS).filter(
  (name) => !['eslint-plugin-node', '@nx/eslint-plugin'].includes(name),
);

const CODE = `import React, { useEffect } from 'react';
import fs from 'node:fs';
import { Component, signal } from '@angular/core';
import { describe, expect, it, vi } from 'vitest';
import other, { size, missing } from './other';
import * as all from './folder/index';
import lost from '../src/lost';
export * from './other';
const required = require('./other');
// TODO [react@>1]: Drop it.
/** @param {import('left').Pad} name */
export async function load(name) { await fetch(name); fs.readFileSync(name); return all.size + [size].at(0); }
export class Box { constructor() { this.size = new Map(); } run() { if (size) load('a'); } }
jest.mock('./other');
describe(Box, () => it('works', () => expect(new Box().run).toEqual(other)));
`;

const FILES = {
  'package.json': {
    name: 'observed',
    type: 'module',
    engines: { node: '>=20' },
    dependencies: { react: '19' },
  },
  'tsconfig.json': { compilerOptions: { jsx: 'preserve', lib: ['es2022'], types: [] }, include: ['src'] },
  'src/main.tsx': `${CODE}export const Page = () => <a href="/about">{useEffect(() => {}, [])}</a>;`,
  'src/main.vue': `<script setup>\nimport other from './other';\ndefineProps(['a']);\n</script>\n<template><p>{{ a }}</p></template>`,
  'src/main.svelte': `<script>\nimport other from './other';\nlet { a } = $props();\n</script>\n<a href="/about">{a}</a>`,
  'src/main.html': '<a *ngIf="a == 1" (click)="run()">{{ a | async }}</a><img src="a.png">',
  'src/other.js': 'export const size = 1;\nexport default 1;',
  'src/folder/index.js': "export * from '../other';",
  'pages/about.js': '',
  'plugins.mjs': `import ts from 'typescript-eslint';
    import angular from '@angular-eslint/template-parser';
    import svelte from 'svelte-eslint-parser';
    import vue from 'vue-eslint-parser';
    export const plugins = {};
    for (const name of ${JSON.stringify(PACKAGES)}) {
      const { default: loaded } = await import(name);
      plugins[name] = loaded.rules ? loaded : loaded.default;
    }
    export const languages = [
      { files: ['**/*.tsx'], languageOptions: { parser: ts.parser, parserOptions: { project: true } } },
      { files: ['**/*.html'], languageOptions: { parser: angular } },
      { files: ['**/*.vue'], languageOptions: { parser: vue } },
      { files: ['**/*.svelte'], languageOptions: { parser: svelte } },
    ];`,
};

/** Whether a rule with these reaches may take this look, such as `read src/other.js`. */
function allows(reaches, look) {
  const [access, path = ''] = look.split(' ');
  const has = (...names) => names.some((name) => reaches.includes(name));
  if (has('everything')) return true;
  if (access === 'types') return has('types');
  // Prettier runs on a thread of its own.
  if (access === 'elsewhere') return has('prettier');
  // The lock file stands for what is installed, and nothing above the project belongs to it.
  if (/node_modules|^\.\.|^src\/main\./.test(path) || (access === 'probe' && /^(src)?$/.test(path)))
    return true;
  const resolves = has('resolution', 'exports', 'graph', 'paths', 'types');
  const named = [...reaches, ...(resolves ? ['resolvers'] : [])].flatMap((reach) => NAMED_FILES[reach] ?? []);
  if (named.some((names) => names.test(basename(path)))) return true;
  return access === 'read' ? has('exports', 'graph') : resolves;
}

test('no rule of a known plugin looks further than the table says', () => {
  const project = createProject(FILES, { toolchain: 'eslint-plugins' });
  const output = execFileSync(process.execPath, [`${import.meta.dirname}/observe-rules.mjs`], {
    cwd: project.root,
    env: cleanEnv,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const { typed, seen } = JSON.parse(output.slice(output.lastIndexOf('{"typed"')));
  const beyond = Object.entries(seen).flatMap(([id, looks]) => {
    const [name, rule] = id.split(' ');
    const { rules = [], reach = [] } = PLUGINS[name];
    const reaches = [
      ...(rules.find(([, names]) => names.test(rule))?.[0] ?? reach),
      ...(typed.includes(id) ? ['types'] : []),
    ];
    return looks.filter((look) => !allows(reaches, look)).map((look) => `${id}: ${look}`);
  });
  expect(beyond).toEqual([]);
  // The observer does see each kind of look.
  expect(Object.values(seen).flat()).toEqual(
    expect.arrayContaining(['read src/other.js', 'list pages', 'types', 'elsewhere']),
  );
});
