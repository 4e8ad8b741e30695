import { v2Hash } from '@betterest/results';
import { describe, expect, test } from 'vitest';
import { createProject } from './support/project.js';

const HEADER = '// BETTERER RESULTS V2.\n';
const HACKS = `exports.hacks = require('@betterer/regexp').regexp(/HACK/).include('src/**');`;
const record = (name, key, rows) =>
  `${HEADER}exports[\`${name}\`] = {\n  value: \`{\n    "${key}": [\n${rows.map((row) => `      ${row}`).join(',\n')}\n    ]\n  }\`\n};\n`;

async function recordedProject(files) {
  const project = createProject({ '.betterer.js': HACKS, '.betterer.results': HEADER, ...files });
  expect((await project.run()).code).toBe(0);
  return project;
}

test('follows adjacent renames, one with an edit, and names with colons or accents', async () => {
  const project = await recordedProject({
    'src/a.ts': 'a // HACK',
    'src/b.ts': 'bb // HACK',
    'src/c.ts': 'ccc // HACK',
    'src/é:1.ts': '// HACK',
  });
  expect(project.results).toContain('"src/é:1.ts:645651780"');
  project.write({ 'src/a.ts': null, 'src/b.ts': null, 'src/c.ts': null });
  project.write({ 'src/x.ts': 'a // HACK', 'src/y.ts': 'bb // HACK', 'src/deep/c.ts': '\nccc // HACK' });
  expect(await project.run('ci')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('stayed the same: 4'),
  });
  project.write({ 'src/copy.ts': 'a // HACK' });
  expect((await project.run('ci')).code).toBe(1);
});

test('keeps the entry of a met goal, so that the issue cannot come back', async () => {
  const project = await recordedProject({ 'src/a.ts': '// HACK' });
  project.write({ 'src/a.ts': '' });
  await project.run();
  expect(project.results).toBe(`${HEADER}exports[\`hacks\`] = {\n  value: \`{\n\n  }\`\n};\n`);
  project.write({ 'src/a.ts': '// HACK' });
  expect((await project.run()).code).toBe(1);
});

test('passes a test whose entry Betterer deleted at its goal, and writes a V1 file back as V2', async () => {
  const project = createProject({
    '.betterer.js': HACKS,
    'src/a.ts': '',
    '.betterer.results': '// BETTERER RESULTS V1.\nexports[`old`] = { timestamp: 1, value: `5` };\n',
  });
  expect((await project.run('ci')).code).toBe(0);
  await project.run();
  expect(project.results).toMatch(/^\/\/ BETTERER RESULTS V2\.\n[^]*`old`\] = \{\n {2}value: `5`/);
});

test('fails on a second issue at a recorded span, and says that Betterer may have overlooked it', async () => {
  const project = createProject({
    '.betterer.js': `exports.twice = new (require('@betterer/betterer').BettererFileTest)((_, result) => {
      for (const message of ['First', 'Second']) result.addFile('a.ts', 'a').addIssue(0, 1, message);
    });`,
    '.betterer.results': record('twice', 'a.ts:177604', ['[0, 0, 1, "First", "177604"]']),
    'a.ts': 'a',
  });
  expect(await project.run('ci')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/Second[^]*overlooked/),
  });
});

test("keeps a message that holds the checkout's folder, which Betterer 5 compares", async () => {
  const project = createProject({
    '.betterer.js': `exports.paths = new (require('@betterer/betterer').BettererFileTest)((_, result) => {
      result.addFile('a.ts', '\\na').addIssue(1, 2, 'See ' + __dirname + '/b.ts');
    });`,
    '.betterer.results': record('paths', 'a.ts:177604', ['[0, 0, 1, "See project/b.ts", "177604"]']),
    'a.ts': '\na',
  });
  await project.run();
  expect(project.results).toContain('[1, 0, 1, "See project/b.ts", "177604"]');
});

// The rows are those that 6.0.0-alpha.1 writes for these sources.
describe('a file from the 6 alpha', () => {
  test('keeps its prefixed and reworded messages, and still catches another error on the same text', async () => {
    const SOURCE = `import q from './x/y/z';\ninterface D {a:1,b:1,c:1,d:1,e:1,f:1}\nexport const d: D = {};\ndeclare const u: string|number; export const s: boolean = u;\n`;
    const rows = [
      String.raw`[0, 14, 9, "tsc: Cannot find module \'x/y/z\' or its corresponding type declarations.", "4091711167"]`,
      String.raw`[2, 13, 1, "tsc: Type \'{}\' is missing 6 properties from type \'D\'", "177601"]`,
      String.raw`[3, 45, 1, "tsc: Type \'number | string\' is not assignable to type \'boolean\'.\\n  Type \'string\' is not assignable to type \'boolean\'.", "177622"]`,
    ];
    const results = record('types', `a.ts:${v2Hash(SOURCE)}`, rows);
    const project = createProject(
      {
        '.betterer.js': `exports.types = require('@betterer/typescript').typescript('./tsconfig.json', { strict: true }).include('*.ts').cache();`,
        'tsconfig.json': { compilerOptions: { types: [], lib: ['es5'], skipLibCheck: true } },
        '.betterer.results': results,
        'a.ts': SOURCE,
      },
      { toolchain: 'oldest' },
    );
    expect((await project.run()).stdout).toContain('stayed the same: 3');
    expect(project.results).toBe(results);
    project.write({ 'a.ts': SOURCE.replace('export const d: D = {};', 'export const e = 1; d;') });
    expect(await project.run('ci')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("Cannot find name 'd'"),
    });
  });

  test('pairs hashes of messages, whose paths it rewrote, by those messages', async () => {
    const results = record('bare', 'src/a.ts:5381', [
      String.raw`[0, 0, 0, "see \'a/b/c\' now", "1769135936"]`,
      String.raw`[0, 0, 0, "in \\"./a.ts\\" here", "1596976593"]`,
    ]);
    const project = createProject({
      '.betterer.js': `exports.bare = new (require('@betterer/betterer').BettererFileTest)((_, result) => {
        const file = result.addFile('src/a.ts', '');
        file.addIssue(0, 0, "see './a/b/" + (process.env.LAST ?? 'c') + "' now");
        file.addIssue(0, 0, 'in "' + file.absolutePath + '" here');
      });`,
      '.betterer.results': results,
      'src/a.ts': '',
    });
    expect((await project.run()).code).toBe(0);
    expect(project.results).toBe(results);
    expect((await project.run({ env: { LAST: 'other' } })).code).toBe(1);
  });
});
