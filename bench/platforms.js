// Installs the packed product with each package manager, and runs it on each Node.js, beside TypeScript 7 and ESLint 10.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { delimiter, join } from 'node:path';
import { commitAll, install, pack, repository, run, sandbox, writeFiles } from './support/sandbox.js';

const CONFIG = `import { BettererFileTest, BettererTest } from '@betterer/betterer';
import { smaller } from '@betterer/constraints';
import { eslint } from '@betterer/eslint';
import { regexp } from '@betterer/regexp';
import { tsquery } from '@betterer/tsquery';
import { typescript } from '@betterer/typescript';
import { pattern } from 'betterest';

export default {
  regexp: () => regexp(/HACK/).include('src/*'),
  tsquery: () => tsquery('AnyKeyword').include('src/*'),
  pattern: () => pattern('console.log($$$X)').include('src/*'),
  eslint: () => eslint({ 'no-var': 'error' }).include('src/*.js'),
  typescript: () => typescript('./tsconfig.json', { strict: true }),
  value: () => new BettererTest({ test: () => 1, constraint: smaller }),
  custom: () => new BettererFileTest(([path], result) => result.addFile(path, '').addIssue(0, 0, 'No JavaScript')).include('src/*.js'),
};
`;
const FILES = {
  '.betterer.ts': CONFIG,
  '.gitignore': 'node_modules\n',
  'tsconfig.json': { compilerOptions: { strict: false, types: [] }, include: ['src'] },
  'eslint.config.mjs': 'export default [{}];\n',
  'src/a.ts': 'export const id = (value) => value as any; // HACK\n',
  'src/b.js': 'var b = 1;\nconsole.log(b);\n',
};

const tools = sandbox('managers');
install(tools, ['pnpm@10', 'yarn@1']);
const nodes = ['20.19.0', '22', '24'].map((version) => {
  const folder = sandbox(`node-${version}`);
  install(folder, [`node-${process.platform}-${process.arch}@${version}`]);
  return join(folder, `node_modules/node-${process.platform}-${process.arch}/bin`);
});
const tarball = pack(tools);
const installs = {
  npm: ['npm', 'install', tarball],
  'npm, from git': ['npm', 'install', `git+file://${repository}`],
  pnpm: [join(tools, 'node_modules/.bin/pnpm'), 'add', tarball],
  yarn: [
    join(tools, 'node_modules/.bin/yarn'),
    'add',
    '--cache-folder',
    join(tools, `yarn-${Date.now()}`),
    `--registry=${run(tools, ['npm', 'config', 'get', 'registry']).trim()}`,
    tarball,
  ],
};

for (const [manager, command] of Object.entries(installs)) {
  const folder = sandbox(`project-${manager.replace(/\W+/g, '-')}-${Date.now()}`);
  writeFiles(folder, {
    ...FILES,
    'package.json': { private: true, devDependencies: { typescript: '7.1.2', eslint: '10' } },
  });
  run(folder, command);
  commitAll(folder);
  const records = nodes.map((node) => {
    const extraEnv = { PATH: [node, join(folder, 'node_modules/.bin'), process.env.PATH].join(delimiter) };
    const call = (args, code = 0) => run(folder, args, { codes: [code], extraEnv });
    fs.rmSync(join(folder, '.betterer.results'), { force: true });
    writeFiles(folder, FILES);
    assert.match(call(['tsc', '--version']), /7\.1\.2/);
    assert.equal(call(['betterer', '--no-cache', '--workers', '2']).match(/is new: 1\b/g)?.length, 7);
    call(['betterer', 'ci']);
    call([
      'node',
      '-e',
      "require('betterest').regexp(/x/); import('betterest').then(({ regexp }) => regexp(/x/))",
    ]);
    writeFiles(folder, { 'src/b.js': `${FILES['src/b.js']}var c = 2;\n` });
    assert.match(call(['betterer', 'ci'], 1), /src\/b\.js:3:1/);
    console.log(`ok: ${manager}, Node ${call(['node', '--version']).trim()}`);
    return fs.readFileSync(join(folder, '.betterer.results'), 'utf8');
  });
  assert.equal(new Set(records).size, 1);
}
