import * as fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { config, hacked, HACKS } from './support/configs.js';
import { createProject } from './support/project.js';

const LIBRARY = 'node_modules/typescript/lib/typescript.js';

/** Its value test gives the number that a stand-in for TypeScript's library exports. */
function setUp() {
  const test = `{ test: () => require('typescript/lib/typescript.js').number(), constraint: smaller }`;
  const project = createProject({
    '.betterer.ts': config({ hacks: HACKS, number: test }),
    'src/a.js': hacked('a'),
    [LIBRARY]: 'exports.number = () => 1;',
    '../tmp/.keep': '',
  });
  const folder = project.path(`../tmp/betterest-code-${process.getuid()}`);
  const run = async (env) => {
    // Nothing is saved for a file that has only just been written.
    await setTimeout(60);
    return project.run({ env: { TMPDIR: project.path('../tmp'), ...env } });
  };
  const saved = () => fs.readdirSync(folder).filter((name) => /\.c?js-/.test(name));
  return { project, folder, run, saved };
}

test('saved bytecode is used for no other text, even of the same size and mtime', async () => {
  const { project, run, saved } = setUp();
  fs.utimesSync(project.path(LIBRARY), 1000, 1000);
  await run();
  expect(saved().join()).toMatch(/command\.cjs.*typescript\.js/);
  expect((await run()).code).toBe(0);
  project.write({ [LIBRARY]: 'exports.number = () => 2;' });
  fs.utimesSync(project.path(LIBRARY), 1000, 1000);
  expect(await run()).toMatchObject({ code: 1, stdout: expect.stringContaining('1 → 2') });
});

test('damaged bytecode is replaced', async () => {
  const { folder, run, saved } = setUp();
  await run();
  const damaged = saved().map((name) => {
    const bytes = fs.readFileSync(`${folder}/${name}`);
    fs.writeFileSync(`${folder}/${name}`, bytes.fill(0xff, bytes.length - 100));
    return [name, bytes];
  });
  expect(await run()).toMatchObject({ code: 0, stderr: '' });
  for (const [name, bytes] of damaged) expect(fs.readFileSync(`${folder}/${name}`).equals(bytes)).toBe(false);
});

test('files that were saved weeks ago go when another is saved', async () => {
  const { project, folder, run, saved } = setUp();
  await run();
  fs.writeFileSync(`${folder}/gone.cjs-1`, '');
  fs.utimesSync(`${folder}/gone.cjs-1`, 1000, 1000);
  const count = saved().length;
  project.write({ [LIBRARY]: 'exports.number = () => 0;' });
  await run();
  expect(saved()).not.toContain('gone.cjs-1');
  expect(saved().length).toBeGreaterThanOrEqual(count - 1);
});

test("none is saved when Node's own switch says so, or in a folder that others can write to", async () => {
  const { folder, run, saved } = setUp();
  expect((await run({ NODE_DISABLE_COMPILE_CACHE: '1' })).code).toBe(0);
  fs.chmodSync(folder, 0o777);
  expect((await run()).code).toBe(0);
  expect(saved()).toEqual([]);
});
