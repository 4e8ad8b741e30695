import { renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { clean, config, hacked, HACKS, newIssues } from './support/configs.js';
import { createProject } from './support/project.js';

async function watching(files = {}, options = {}, ...args) {
  const project = createProject(
    { '.betterer.ts': config({ hacks: HACKS }), 'src/a.js': hacked('a'), 'src/b.js': hacked('b'), ...files },
    options,
  );
  const watch = project.start('watch', ...args);
  await watch.waitFor('Watching for changes.');
  /** Waits for a whole run that prints this. */
  const shows = (words) => watch.waitFor(new RegExp(`${words}[^]*Watching for changes`));
  return { project, watch, shows, press: (keys) => watch.child.stdin.write(keys) };
}

test('follows edits, additions, atomic saves, renames and deletions', async () => {
  const { project, shows } = await watching();
  expect(project.results).toContain('src/a.js');
  project.write({ 'src/new/c.js': hacked('c') });
  expect(newIssues({ output: await shows('3 issues in all, 1 new') })).toContain('src/new/c.js:2:30');
  project.write({ 'save.tmp': clean('c') });
  renameSync(project.path('save.tmp'), project.path('src/new/c.js'));
  await shows('2 issues in all, 0 new');
  renameSync(project.path('src'), project.path('lib'));
  await shows('0 issues in all');
  renameSync(project.path('lib'), project.path('src'));
  await shows('2 issues in all');
  project.write({ 'src/new/c.js': hacked('c') });
  await shows('1 new');
  project.write({ 'src/new': null });
  await shows('0 new');
});

test('code that is cut and pasted back is not punished; improvements wait for a key or the end', async () => {
  const { project, watch, shows, press } = await watching();
  const before = project.results;
  project.write({ 'src/a.js': '' });
  await shows('got better');
  project.write({ 'src/a.js': hacked('a') });
  await shows('stayed the same');
  expect(project.results).toBe(before);

  project.write({ 'src/a.js': clean('a') });
  press('w');
  await shows('Updated');
  expect(project.results).not.toContain('src/a.js');
  project.write({ 'src/b.js': clean('b') });
  press('q');
  expect((await watch.ended).code).toBe(0);
  expect(project.results).not.toContain('src/b.js');
});

test('follows the config, its helpers and the record, and survives their breaking', async () => {
  const files = {
    '.betterer.ts': config({ hacks: "regexp(word).include('src/**')" }, "import { word } from './word.mjs';"),
    'word.mjs': 'export const word = /HACK/;',
  };
  const { project, shows, press } = await watching(files);
  const record = project.results;
  project.write({ 'word.mjs': 'export const word = /HA' });
  await shows('Cannot load the config');
  project.write({ 'word.mjs': 'export const word = /HACK|function/;' });
  await shows('2 new');
  project.write({ '.betterer.results': 'nonsense' });
  await shows('damaged');
  project.write({ '.betterer.results': record, '.betterer.ts': config({ hacks: HACKS, more: HACKS }) });
  await shows('more is new');
  expect(project.results).toBe(record);
  press('w');
  await shows('Updated');
  press('fmoe\x7fre\n');
  await shows('hacks was skipped');
  press('r');
  await shows('more stayed the same');
});

test("follows a branch switch and a tool's config, and a half-typed file is no improvement", async () => {
  const files = {
    '.betterer.ts': config({ lint: "eslint().include('src/**')" }),
    'eslint.config.mjs': "import { rules } from './rules.mjs';\nexport default [{ rules }];",
    'rules.mjs': "export const rules = { 'no-var': 'error' };",
    'src/a.js': 'var a = 1;\ndebugger;\n',
    '.gitignore': 'node_modules',
  };
  const { project, watch, shows } = await watching(files, { git: true, toolchain: 'newest' });
  project.commit();
  project.git('switch', '--quiet', '--create', 'stricter');
  project.write({ 'rules.mjs': "export const rules = { 'no-var': 'error', 'no-debugger': 'error' };" });
  await shows('no-debugger');
  project.commit();
  project.git('switch', '--quiet', 'main');
  await shows('stayed the same');
  const before = project.results;
  project.write({ 'src/a.js': 'var a = ' });
  await shows('parse-error');
  watch.child.kill('SIGINT');
  expect((await watch.ended).code).toBe(1);
  expect(project.results).toBe(before);
});

test('a SIGTERM that reaches the workers too ends watch without blaming one', async () => {
  const slow = `new BettererFileTest(async ([path]) => {
    if (!fs.readFileSync(path, 'utf8').includes('slow')) return;
    console.log('measuring in', process.pid, '.');
    await new Promise((resolve) => setTimeout(resolve, 500));
  }).include('src/a.js')`;
  const text = `import fs from 'node:fs';
import { BettererFileTest } from 'betterest';
export default { slow: () => ${slow} };`;
  const { project, watch } = await watching({ '.betterer.ts': text }, {}, '--workers', '2');
  project.write({ 'src/a.js': '// slow' });
  const [, pid] = /measuring in (\d+)/.exec(await watch.waitFor(/measuring in \d+ \./));
  process.kill(Number(pid), 'SIGTERM');
  watch.child.kill('SIGTERM');
  expect(await watch.ended).toMatchObject({ code: 0, output: expect.not.stringContaining('died') });
});

test('ignored files start no run', async () => {
  const { project, shows } = await watching({ '.gitignore': '*.log' }, {}, '-i', 'notes/**');
  project.write({ 'notes/a.md': 'x', 'debug.log': 'x', 'src/a.js': clean('a') });
  expect(await shows('got better')).toMatch(/^\nChanged: src\/a\.js\n/);
});

test('reloads a config when a data file that it read changes', async () => {
  const { project, shows } = await watching({
    '.betterer.ts': config(
      { words: "regexp(new RegExp(word)).include('src/**')" },
      "const word = require('fs').readFileSync(__dirname + '/word.txt', 'utf8');",
    ),
    'word.txt': 'HACK',
  });
  project.write({ 'word.txt': 'HACK|return' });
  expect(await shows('4 issues in all')).toContain('got worse');
});

test('answers for a saved file first, drops stale work, and measures nothing when it quits', async () => {
  const adapter = `const fs = require('fs');
    const adapter = {
      name: 'slow', scope: 'project', glances: true, cost: { startUpMs: 0, msPerMegabyte: 1, memoryMegabytes: 1 },
      async measure([{ files, glance }], context) {
        fs.appendFileSync(__dirname + '/../calls.txt', glance ? 'glance ' : 'whole ');
        const texts = files.map((path) => [path, context.read(path).text]);
        if (!glance && texts.some(([, text]) => text.includes('SLOW'))) {
          console.log('busy');
          while (!context.isStale());
          throw new Error('stale');
        }
        const findings = texts.flatMap(([path, text]) =>
          [...text.matchAll(/HACK/g)].map(({ index }) => ({ path, message: 'No', start: index, end: index + 4 })));
        return [{ findings }];
      },
    };`;
  const slow = "new (require('betterest').FileTest)(adapter, {}).include('src/**')";
  const { project, watch, shows, press } = await watching({ '.betterer.ts': config({ slow }, adapter) });
  project.write({ 'src/b.js': `${hacked('b')}${hacked('SLOW')}` });
  const answer = await watch.waitFor(/(?=[^]*Still checking: slow\.)(?=[^]*busy)/);
  expect(newIssues({ output: answer })).toEqual(['src/b.js:5:36']);
  project.write({ 'src/b.js': clean('b') });
  expect(await shows('got better')).not.toMatch(/stale|got worse/);
  press('q');
  expect((await watch.ended).code).toBe(0);
  expect(project.results).not.toContain('src/b.js');
  expect(project.read('../calls.txt')).toBe('whole glance whole glance whole ');
});
