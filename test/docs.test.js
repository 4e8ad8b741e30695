import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseResults } from '../packages/results/src/index.js';
import { config } from './support/configs.js';
import { bin, cleanEnv, createProject, repository } from './support/project.js';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(repository, 'docs'), { recursive: true })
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
  'src/core/prices.js': 'export const cents = 100;\n',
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

  const configs = blocks(page, 'ts').filter((code) => code.includes('export default'));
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
      const graduates = commands.some((command) => command.includes(' graduate '));
      const project = shop({
        '.betterer.ts': config({
          hacks: "regexp(/HACK/).include('src/**')",
          ...(graduates && { 'strict types': 'typescript({ strict: true })' }),
        }),
        ...(graduates && { 'src/cart.ts': 'export const double = (n) => n * 2;\n' }),
        '../bin/betterer': `#!/bin/sh\nexec "${process.execPath}" "${bin}" "$@"\n`,
      });
      chmodSync(project.path('../bin/betterer'), 0o755);
      await project.run();
      project.commit();
      const env = { ...cleanEnv, PATH: project.path('../bin') + delimiter + cleanEnv.PATH };
      for (const command of commands) {
        if (command.includes(' accept ')) project.write({ 'src/cart.ts': `${'\n'.repeat(17)}// HACK\n` });
        if (command.includes(' graduate ')) project.write({ 'src/cart.ts': 'export const cents = 100;\n' });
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
  expect([...parseResults(blocks('docs/reference/results.md', 'text')[0]).tests.keys()]).toEqual([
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

/** What has happened to the example shop when each task page begins. */
const STORIES = {
  adopt: (project) => project.write({ '.betterer.ts': null }),
  ci: (project) => project.run(),
  async 'day-to-day'(project) {
    await project.run();
    project.write({ 'src/prices.ts': project.read('src/prices.ts').replace('(cents)', '(cents: number)') });
  },
  async failures(project) {
    await project.run();
    const discount = '\nexport function discount(coupon: any) {\n  return coupon.percent;\n}\n';
    project.write({ 'src/cart.ts': project.read('src/cart.ts') + discount });
  },
  async merging(project) {
    project.write({ '.betterer.ts': config({ hacks: "regexp(/HACK/).include('src/**')" }) });
    await project.run();
    project.commit();
    for (const branch of ['ours', 'theirs']) {
      project.git('checkout', '-b', branch, 'main');
      project.write({ [`src/${branch}.ts`]: `// HACK: ${branch}\n` });
      await project.run('--update');
      project.commit();
    }
    expect(() => project.git('merge', 'ours')).toThrow();
  },
  async switching(project) {
    project.write({
      '.betterer.ts': `import { regexp } from '@betterer/regexp';
export default { 'no hacks': () => regexp(/HACK/).include('src/**/*.ts') };\n`,
      '.betterer.results': '// BETTERER RESULTS V2.\n',
    });
    await project.run();
  },
};

test.each(pages.filter((page) => blocks(page, 'console').length > 0))(
  '%s shows real output',
  async (page) => {
    const files = { 'package.json': PROJECT['package.json'], '.gitignore': PROJECT['.gitignore'] };
    const project = createProject(files, { git: true });
    cpSync(join(repository, 'examples/legacy-shop'), project.root, { recursive: true });
    project.write({ 'demo.js': null, 'node_modules/.keep': '' });
    const compiler = 'node_modules/typescript';
    symlinkSync(join(repository, 'test/toolchains/newest', compiler), project.path(compiler));
    await STORIES[basename(page, '.md')](project);

    for (const block of blocks(page, 'console')) {
      const [, command, shown] = /^\$ npx betterer(.*)\n([^]*)/.exec(block);
      const args = [...command.matchAll(/"(.*?)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
      // A line with only an ellipsis stands for lines that the page leaves out.
      const parts = shown.split(/^…\n/m).map((part) => part.replace(/[^\w\s]/g, '\\$&'));
      expect((await project.run(...args)).output).toMatch(new RegExp(`^${parts.join('[^]*')}$`));
    }
  },
);
