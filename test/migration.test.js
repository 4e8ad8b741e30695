import { utimesSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { startEditor } from './support/editor.js';
import { bin, cleanEnv, createProject } from './support/project.js';

const records = new Map();

/** A project whose issues are recorded. Many cases start from the same one, which is measured once. */
async function recorded(check, sources, { git = true } = {}) {
  const config = `const { boundaries, cycles, files } = require('betterest');\nexports.check = () => ${check};`;
  const project = createProject(
    { '.betterer.js': config, '.gitignore': 'node_modules', ...sources },
    { git },
  );
  const key = JSON.stringify([check, sources]);
  if (!records.has(key)) {
    expect(await project.run()).toMatchObject({ code: 0 });
    records.set(key, project.results);
  }
  project.write({ '.betterer.results': records.get(key) });
  if (git) project.commit();
  return project;
}

/** The numbers of new and of fixed issues. */
async function changeAfter(project, edits) {
  project.write(edits);
  const { stdout } = await project.run('ci', '-R', 'json');
  const [{ added, fixed, failure }] = JSON.parse(stdout).tests;
  expect(failure).toBeFalsy();
  return [added.length, fixed.length];
}

const CART = `import { price } from './prices';
export function total(items) {
  return items.reduce((sum, item) => sum + price(item.sku) * item.count, 0);
}
`;
const EDITED_CART = `${CART.replace('./prices', '../src/prices').replace('count', 'amount')}export const EMPTY = [];\n`;
const OTHER = "import { price } from './prices';\nexport const greet = (user) => `Hello ${user.name}`;\n";
const SCRIPTS = { 'src/cart.js': CART, 'src/prices.js': 'export const price = (sku) => sku.length;' };

test.each([
  ['an edit', { 'src/cart.js': OTHER }, [0, 0]],
  ['a move with edits', { 'src/cart.js': null, 'lib/basket.js': EDITED_CART }, [0, 0]],
  ['a conversion', { 'src/cart.js': null, 'src/cart.ts': CART }, [0, 1]],
  ['a copy', { 'lib/cart.js': CART }, [1, 0]],
  ['a conversion and a copy', { 'src/cart.js': null, 'src/cart.ts': CART, 'lib/cart.js': CART }, [1, 1]],
  ['a deletion and another file', { 'src/cart.js': null, 'src/greet.js': OTHER }, [1, 1]],
  ['an empty file', { 'src/empty.js': '' }, [1, 0]],
])('files(): after %s, the new and the fixed are %j', async (_, edits, expected) => {
  const project = await recorded("files().include('**/*.js')", SCRIPTS);
  expect(await changeAfter(project, edits)).toEqual(expected);
});

test('files(): a file is followed after it has been rewritten, and against a base', async () => {
  const project = await recorded("files().include('**/*.js')", SCRIPTS);
  project.write({ 'src/cart.js': OTHER });
  await project.run();
  project.commit();
  project.git('switch', '--quiet', '--create', 'topic');
  project.write({ 'src/cart.js': null, 'src/greet.js': OTHER });
  expect(await project.run()).toMatchObject({ code: 0 });
  expect(await project.run('ci', '--base', 'main', '--guard')).toMatchObject({ code: 0 });
});

test('files(): a move out of the test is no fix', async () => {
  const project = await recorded("files().include('src/**/*.js', 'src/**/*.jsx')", SCRIPTS);
  expect(await changeAfter(project, { 'src/cart.js': null, 'lib/cart.js': CART })).toEqual([0, 0]);
  const { output } = await project.run();
  expect(output).toContain('lib/cart.js is out of scope');
  expect(output).not.toContain('selects no file');
});

test('files(): converting the last file meets the goal, without a warning', async () => {
  const project = await recorded("files().include('src/**/*.js')", {
    'src/index.js': CART,
    'tools/index.js': OTHER,
  });
  project.write({ 'src/index.js': null, 'src/index.ts': CART });
  for (const { code, output } of [await project.run(), await project.run('ci')]) {
    expect(code).toBe(0);
    expect(output).not.toMatch(/no file|nothing|scope/);
  }
  expect(await changeAfter(project, { 'src/new.js': OTHER })).toEqual([1, 0]);
});

const module = (name, ...imports) =>
  [
    ...imports.map((path) => `import { ${path.at(-1)} } from '${path}';`),
    `export const ${name} = () => [${imports.map((path) => path.at(-1))}];`,
  ].join('\n');
const TANGLE = {
  'jsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
  'src/a.js': module('a', './b'),
  'src/b.js': module('b', './a', './c'),
  'src/c.js': module('c', './b'),
};

test.each([
  ['an alias', { 'src/b.js': module('b', '@/c', '@/a') }, [0, 0]],
  ['a require', { 'src/a.js': "const other = require('./b.js');" }, [0, 0]],
  ['a conversion', { 'src/a.js': null, 'src/a.ts': TANGLE['src/a.js'] }, [0, 0]],
  [
    'a rename',
    {
      'src/b.js': null,
      'src/deep/hub.js': module('b', '../a', '../c'),
      'src/a.js': module('a', './deep/hub'),
      'src/c.js': module('c', '@/deep/hub'),
    },
    [0, 0],
  ],
  [
    'a move of the folder',
    { src: null, ...Object.fromEntries([...'abc'].map((it) => [`lib/${it}.js`, TANGLE[`src/${it}.js`]])) },
    [0, 0],
  ],
  ['one import swapped for another', { 'src/a.js': module('a', './c') }, [1, 1]],
  ['a broken cycle', { 'src/a.js': module('a') }, [0, 2]],
  ['an alias that is not known', { 'src/a.js': module('a', '~/b') }, [0, 0]],
])('cycles(): after %s, the new and the fixed are %j', async (_, edits, expected) => {
  expect(await changeAfter(await recorded('cycles()', TANGLE), edits)).toEqual(expected);
});

const CHAIN = {
  'a.js': module('a', './b'),
  'b.js': module('b', './c', './d'),
  'c.js': module('c', './d'),
  'd.js': module('d'),
};

test('cycles(): the import that joins two groups is shown once, with the shortest way round', async () => {
  const project = await recorded('cycles()', CHAIN);
  project.write({ 'd.js': module('d', './a') });
  const { code, output } = await project.run();
  expect(code).toBe(1);
  expect(output.match(/\w\.js:\d+:\d+.*/g)).toEqual([
    'd.js:1:19  This import closes a cycle: d.js → a.js → b.js → d.js',
  ]);
  expect(output).toContain('That puts 4 other imports on a cycle too.');
  expect((await project.run('--show-all')).output.match(/\w\.js:\d+:\d+/g)).toHaveLength(5);
});

test.each(['saved', 'edited', 'committed'])(
  'cycles(): the import that was %s last is the cause',
  async (how) => {
    const sources = { 'a.js': module('a', './b'), 'b.js': module('b'), 'c.js': module('c', './a') };
    const project = await recorded('cycles()', sources, { git: how !== 'saved' });
    project.write({ 'b.js': module('b', './c') });
    if (how === 'committed') project.commit();
    if (how !== 'saved') utimesSync(project.path('b.js'), 1, 1);
    expect((await project.run('ci')).output.match(/\w\.js:\d+/g)).toEqual(['b.js:1']);
  },
);

test('cycles(): in the editor, the import that is not saved yet is the cause', async () => {
  const sources = { 'a.js': module('a', './b'), 'b.js': module('b') };
  const project = await recorded('cycles()', sources);
  utimesSync(project.path('b.js'), 1, 1);
  const editor = await startEditor(bin, project.root, cleanEnv);
  onTestFinished(() => editor.stop());
  await editor.type(project.path('b.js'), module('b', './a'));
  const isError = ({ severity }) => severity === 1;
  const [{ message }] = await editor.diagnostics(project.path('b.js'), (all) => all.some(isError));
  expect(message).toContain('This import closes a cycle: b.js → a.js → b.js');
});

test('cycles(): where nothing tells the newest import, the one that all the new cycles share is the cause', async () => {
  const leaves = Array.from({ length: 40 }, (_, index) => `leaf${index}.js`);
  const sources = {
    ...Object.fromEntries(leaves.map((name) => [name, "import './base.js';"])),
    'index.js': leaves.map((name) => `import './${name}';`).join('\n'),
    'base.js': '',
  };
  const project = await recorded('cycles()', sources, { git: false });
  project.write({ 'base.js': "import './index.js';" });
  utimesSync(project.path('base.js'), 1, 1);
  expect((await project.run('ci')).output.match(/\w+\.js:\d+/g)).toEqual(['base.js:1']);
});

test('cycles(): watch sees a cycle come and go', async () => {
  const project = await recorded('cycles()', CHAIN);
  const watch = project.start('watch');
  await watch.waitFor('stayed the same');
  project.write({ 'd.js': module('d', './c') });
  await watch.waitFor('closes a cycle: d.js → c.js → d.js');
  project.write({ 'c.js': module('c') });
  await watch.waitFor('stayed the same');
});

test('the cache sees a file that appears, and a changed tsconfig', async () => {
  const sources = {
    'node_modules/.keep': '',
    'tsconfig.json': {},
    'a.ts': "import './b';",
    'c.ts': "import { A } from './a';",
  };
  const project = await recorded("cycles().include('a.ts')", sources);
  project.write({ 'b.ts': "import './c';" });
  expect(await project.run()).toMatchObject({ code: 0 });
  project.write({ 'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true } } });
  expect(await project.run()).toMatchObject({ code: 1 });
});

test('per package, a cycle between packages counts once and a boundary is relative to the config', async () => {
  const sources = {
    'package.json': { workspaces: ['packages/*'] },
    ...{ 'packages/a/package.json': { name: 'a' }, 'packages/a/a.js': module('a', '../b/b') },
    ...{ 'packages/b/package.json': { name: 'b' }, 'packages/b/b.js': module('b') },
  };
  const edit = { 'packages/b/b.js': module('b', '../a/a') };
  expect(await changeAfter(await recorded('cycles().perPackage()', sources), edit)).toEqual([2, 0]);
  const rule = "{ from: 'packages/b', to: 'a' }";
  expect(await changeAfter(await recorded(`boundaries([${rule}]).perPackage()`, sources), edit)).toEqual([
    1, 0,
  ]);
});

test('boundaries(): a renamed importer passes, and another file with the same import does not', async () => {
  const check = "boundaries([{ from: 'ui/**', to: 'db/**' }])";
  const [cart, other] = [CART, OTHER].map((code) => code.replace('./prices', '../db/prices'));
  const project = await recorded(check, { 'db/prices.js': '', 'ui/cart.js': cart });
  expect(await changeAfter(project, { 'ui/cart.js': null, 'ui/basket.js': cart })).toEqual([0, 0]);
  expect(await changeAfter(project, { 'ui/basket.js': null, 'ui/greet.js': other })).toEqual([1, 1]);
});
