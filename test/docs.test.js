import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseResults } from '../packages/results/src/index.js';
import { config } from './support/configs.js';
import { bin, cleanEnv, createProject, repository } from './support/project.js';

const pages = [
  'README.md',
  ...readdirSync(join(repository, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(repository, page), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map((match) => match[1]);

const counts = { total: 2, covered: 1 };
const uncovered = { lines: counts, statements: counts, functions: counts, branches: counts };
const PROJECT = {
  'package.json': { name: 'shop', private: true },
  '.gitignore': 'node_modules\n',
  'tsconfig.json': { compilerOptions: { types: [], lib: ['es2022'], skipLibCheck: true }, include: ['src'] },
  'eslint.config.mjs': "export default [{ files: ['**/*.ts'] }];\n",
  'knip.json': { entry: ['src/cart.ts!'] },
  'check.js': "console.log('[]');\n",
  'coverage/coverage-summary.json': { total: uncovered, 'src/cart.ts': uncovered },
  'reports/coverage-summary.json': { total: uncovered },
  'src/cart.ts': 'export const total = (items) => items.asMutable();\n',
  'src/cart.css': 'a {\n  color: #fff;\n}\n',
};

function shop(files) {
  const project = createProject({ ...PROJECT, ...files }, { git: true, toolchain: 'others' });
  for (const toolchain of ['middle', 'angular']) project.link(toolchain);
  return project;
}

describe.each(pages)('%s', (page) => {
  test('its links lead somewhere', () => {
    const anchors = (target) =>
      [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const links = [
      ...read(page)
        .replace(/```[^]*?```/g, '')
        .matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g),
    ];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(repository, target)) || (anchor && !anchors(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  // The recipes have projects of their own, in recipes.test.js.
  const configs = page.endsWith('recipes.md')
    ? []
    : blocks(page, 'ts').filter((code) => code.includes('export default'));
  if (configs.length > 0)
    test('its configs run', async () => {
      const files = Object.fromEntries(configs.map((code, index) => [`.config${index}.ts`, code]));
      // Pages reuse names, and of two tests with one name only the later would run.
      const all = Object.keys(files).map(
        (name, index) =>
          `...Object.entries(require('./${name}').default).map(([name, test]) => ['${index} ' + name, test])`,
      );
      const run = await shop({
        ...files,
        '.betterer.cjs': `module.exports = Object.fromEntries([${all.join()}]);`,
      }).run();
      expect(run.output.match(/could not be measured.*\n.*/g)).toBeNull();
      expect(run.code).toBe(0);
      expect(run.output.match(/ is new: /g).length).toBeGreaterThanOrEqual(configs.length);
    });

  const commands = blocks(page, 'sh')
    .flatMap((code) => code.split('\n'))
    .flatMap(
      (line) => /^(?:npx |npm exec --no -- |node_modules\/\.bin\/)?(betterer\b.*)/.exec(line)?.[1] ?? [],
    );
  if (commands.length > 0)
    test('its commands run', async () => {
      const project = shop({
        '.betterer.ts': config({ hacks: "regexp(/HACK/).include('src/**')" }),
        '../bin/betterer': `#!/bin/sh\nexec "${process.execPath}" "${bin}" "$@"\n`,
      });
      chmodSync(project.path('../bin/betterer'), 0o755);
      await project.run();
      project.commit();
      const env = { ...cleanEnv, PATH: project.path('../bin') + delimiter + cleanEnv.PATH };
      for (const command of commands) {
        if (command.includes(' accept ')) project.write({ 'src/cart.ts': `${'\n'.repeat(17)}// HACK\n` });
        const { status, stderr } = spawnSync('sh', ['-c', command], {
          cwd: project.root,
          env,
          input: 'q',
          encoding: 'utf8',
        });
        expect(status, `${command}\n${stderr}`).toBe(0);
      }
    });
});

test('the sample record is one', () => {
  expect([...parseResults(blocks('docs/results.md', 'text')[0]).tests.keys()]).toEqual([
    'bundle size',
    'no any',
  ]);
});

test('the sample reporter reports', async () => {
  const files = {
    'reporter.js': blocks('docs/extending.md', 'js')[0],
    '.betterer.ts': config({ hacks: 'regexp(/HACK/)' }),
  };
  const project = createProject(files);
  await project.run();
  project.write({ 'a.js': '// HACK' });
  expect((await project.run('-R', './reporter.js')).stdout).toBe('Tell the team: hacks got worse\n');
});
