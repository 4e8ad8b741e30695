import { expect, test } from 'vitest';
import { deprecated, optionsThatBite, strictnessFlagsOff, typescript } from '../src/index.js';
import { setUp, tsconfig } from './support.js';

test.each(['middle', 'newest'])('%s names the flags that stay off under strict', async (toolchain) => {
  const { project, measureAll } = setUp(toolchain, {
    'base.json': tsconfig({ noImplicitAny: false }, {}),
    'tsconfig.json': { extends: './base.json', compilerOptions: { noImplicitThis: false } },
    'src/a.ts': 'export const f = (n) => n;',
  });
  const off = await strictnessFlagsOff(undefined, project.path('src'));
  const biting = optionsThatBite(off.filter(({ flag }) => /^(strict|noImplicit(Any|This))/.test(flag)));
  expect(biting).toEqual({ strict: true, noImplicitAny: true, noImplicitThis: true });
  const options = [
    { strict: true },
    biting,
    { ...biting, noImplicitAny: false },
    { noUncheckedIndexedAccess: true },
  ];
  expect(await measureAll(...options.map((it) => typescript(it)))).toMatchObject([
    {
      places: [],
      notices: [expect.stringContaining('turns off noImplicitAny, noImplicitThis, which strict')],
    },
    { places: ['src/a.ts:1:19 TS7006'], notices: [] },
    { places: [], notices: [] },
    {
      notices: [
        expect.stringContaining('noUncheckedIndexedAccess does nothing while strictNullChecks is off'),
      ],
    },
  ]);
});

test.each(['middle', 'newest'])(
  '%s says which components it passes over, and what checks them',
  async (toolchain) => {
    const { measureAll } = setUp(toolchain, {
      'src/shim.d.ts': "declare module '*.vue';",
      'src/main.ts': "export { default } from './App.vue';",
      'src/App.vue': '<script setup lang="ts">const label: number = "x"</script>',
      'src/parts/Row.vue': '',
      'src/parts/Cell.svelte': '',
    });
    const notices = [
      'The .vue components are not checked by this test: src/App.vue and 1 more. vue() checks them.',
      'The .svelte components are not checked by this test: src/parts/Cell.svelte. svelte() checks them.',
    ];
    const tests = [typescript(), typescript().include('src/**/*.ts'), typescript().include('src/main.ts')];
    expect(await measureAll(...tests)).toMatchObject([{ notices }, { notices }, { notices: [] }]);
  },
);

test('a search names the components that it passes over, and no test that would not search them either', async () => {
  const { measureAll } = setUp('middle', { 'src/main.ts': 'export {};', 'src/App.vue': '' });
  expect(await measureAll(deprecated())).toMatchObject([
    { notices: ['The .vue components are not checked by this test: src/App.vue.'] },
  ]);
});
