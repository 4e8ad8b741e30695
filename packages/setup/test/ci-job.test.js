import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { createProject } from '../../../test/support/project.js';
import { detectProject, locateRatchet } from '../src/index.ts';
import { planCiJob } from '../src/offers/ci-job.ts';

const PIPELINE = 'build:\n  script: make\n';
const BERRY = '__metadata:\n  version: 8\n';

async function planned(files) {
  const { root } = createProject(files);
  return planCiJob(await detectProject(locateRatchet({ cwd: root })), root);
}

const written = async (files) => parse((await planned(files)).changes[0].text);

test('the GitHub workflow reports to a merge queue', async () => {
  expect(Object.keys((await written({})).on)).toEqual(['push', 'pull_request', 'merge_group']);
});

test.each([
  { pipeline: 'include: stages.yml\n', stage: '.post' },
  { pipeline: `stages: [build]\n${PIPELINE}`, stage: '.post' },
  { pipeline: '# No jobs yet\n', stage: undefined },
])('the GitLab job runs for merge requests and branches after $pipeline', async ({ pipeline, stage }) => {
  const { betterer } = await written({ '.gitlab-ci.yml': pipeline });
  expect(betterer.stage).toBe(stage);
  expect(betterer.rules).toEqual([
    { if: '$CI_PIPELINE_SOURCE == "merge_request_event"' },
    { if: '$CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH', variables: { BETTERER_CACHE_POLICY: 'push' } },
    { if: '$CI_COMMIT_BRANCH' },
  ]);
});

test.each([
  { files: { 'package-lock.json': {} }, first: 'npm ci' },
  { files: { 'pnpm-lock.yaml': "lockfileVersion: '9.0'\n" }, first: 'npm install --global pnpm@10' },
  { files: { 'pnpm-lock.yaml': "lockfileVersion: '6.0'\n" }, first: 'npm install --global pnpm@8' },
  { files: { 'yarn.lock': '# yarn lockfile v1\n' }, first: 'npm install --global --force yarn@1' },
  {
    files: { 'yarn.lock': BERRY, '.yarnrc.yml': 'nodeLinker: node-modules\n' },
    first: 'npm install --global --force @yarnpkg/cli-dist@4',
    second: 'yarn install --no-immutable',
  },
  {
    files: { 'yarn.lock': BERRY, 'package.json': { packageManager: 'yarn@4.9.2+sha512.abc' } },
    first: 'npm install --global --force @yarnpkg/cli-dist@4.9.2',
    second: 'yarn install --immutable',
    command: 'yarn run --binaries-only betterer ci',
  },
])(
  'starts with $first',
  async ({ files, first, second = expect.any(String), command = 'node_modules/.bin/betterer ci' }) => {
    const { script } = (await written({ '.gitlab-ci.yml': PIPELINE, ...files })).betterer;
    expect([script[0], script[1], script.at(-1).slice(0, command.length)]).toEqual([first, second, command]);
  },
);

const running = Number.parseInt(process.versions.node);

test.each([
  { own: 'v24.1.0\n', manager: 'pnpm@11.5.0', node: '24.1.0' },
  { own: '20', manager: 'pnpm@11.5.0', node: Math.max(22, running) },
  { own: '20', manager: 'npm@10.0.0', node: 20 },
  { own: '20.5.0', manager: 'npm@10.0.0', node: running },
  { own: 'lts/hydrogen', manager: 'npm@10.0.0', node: running },
])('takes a Node that can run $manager and us, given $own', async ({ own, manager, node }) => {
  const files = { '.gitlab-ci.yml': PIPELINE, '.nvmrc': own, 'package.json': { packageManager: manager } };
  expect((await written(files)).betterer.image).toBe(`node:${node}`);
});

test('takes a Node that the engines allow', async () => {
  const files = { '.gitlab-ci.yml': PIPELINE, 'package.json': { engines: { node: '>=98.1' } } };
  expect((await written(files)).betterer.image).toBe('node:98');
});

const SUBMODULE = { '.gitmodules': '[submodule "a"]\n\tpath = lib/a\n', 'lib/a/.git': 'gitdir: nowhere' };

test('fetches the submodules that this checkout has', async () => {
  const checkout = async (files) => (await written(files)).jobs.betterer.steps[0].with.submodules;
  expect(await checkout(SUBMODULE)).toBe('recursive');
  expect(await checkout({ '.gitmodules': SUBMODULE['.gitmodules'] })).toBeUndefined();
  const { variables } = (await written({ ...SUBMODULE, '.gitlab-ci.yml': PIPELINE })).betterer;
  expect(variables.GIT_SUBMODULE_STRATEGY).toBe('recursive');
});

test("the GitLab job takes none of the pipeline's default scripts", async () => {
  const pipeline = `default:\n  before_script: [bundle install]\n${PIPELINE}`;
  expect((await written({ '.gitlab-ci.yml': pipeline })).betterer).toMatchObject({
    before_script: [],
    after_script: [],
    services: [],
  });
});

const workflow = (...steps) => ({
  '.github/workflows/ci.yml': {
    on: ['pull_request'],
    jobs: { test: { steps: steps.map((run) => (typeof run === 'string' ? { run } : run)) } },
  },
});
const built = (scripts = {}) => ({
  'package-lock.json': {},
  'package.json': { workspaces: ['packages/*'], scripts },
  'packages/a/package.json': { types: 'dist/index.d.ts' },
});

test.each([
  {
    has: 'install flags and a build',
    files: {
      ...built(),
      ...workflow('npm i -g turbo', 'npm ci --legacy-peer-deps --omit=dev\nnpm run build -ws', 'npm test'),
    },
    steps: ['npm ci --legacy-peer-deps', 'npm run build -ws'],
  },
  {
    has: 'an action of its own, and generated code',
    files: {
      ...built(),
      ...workflow({ uses: './.github/setup' }, 'npx prisma generate', {
        run: 'npm run build',
        'working-directory': 'packages/a',
      }),
      '.github/setup/action.yml': { runs: { steps: [{ run: 'npm install \\\n --force # as before' }] } },
    },
    steps: ['npm ci --force', 'npx prisma generate', '(cd ./packages/a && npm run build)'],
  },
  { has: 'only a build script', files: built({ build: 'tsc -b' }), steps: ['npm ci', 'npm run build'] },
  {
    has: 'an install that builds',
    files: built({ build: 'tsc -b', prepare: 'npm run build' }),
    steps: ['npm ci'],
  },
  {
    has: 'a build that also tests',
    files: { ...built({ build: 'npm run lint && npm run types && npm test' }), ...workflow('npm run build') },
    steps: ['npm ci', 'npm run types'],
  },
  {
    has: "Nx's lint rules",
    files: { 'package.json': { devDependencies: { '@nx/eslint-plugin': '22' } } },
    steps: ['npm install', 'npx nx show projects'],
  },
  {
    has: 'a lock file without its peers',
    files: { 'package-lock.json': { packages: { 'node_modules/a': { peerDependencies: { b: '1' } } } } },
    steps: ['npm ci --legacy-peer-deps'],
  },
  {
    has: 'a lock file that lacks only an optional peer',
    files: {
      'package-lock.json': {
        packages: {
          'node_modules/a': {
            peerDependencies: { '@x/b': '1', c: '1' },
            peerDependenciesMeta: { c: { optional: true } },
          },
          'node_modules/a/node_modules/@x/b': {},
        },
      },
    },
    steps: ['npm ci'],
  },
  { has: 'no way to build', files: built(), steps: ['npm ci'], note: 'the build of packages/a' },
  {
    has: 'only an app to build',
    files: workflow('npm ci && npm run build'),
    steps: ['npm install'],
    note: 'leaves out `npm run build`',
  },
])('installs and builds as a project with $has', async ({ files, steps, note }) => {
  const { changes, notes } = await planned(files);
  const runs = parse(changes[0].text).jobs.betterer.steps.flatMap(({ run }) => run ?? []);
  expect([runs.slice(0, -1), notes]).toEqual([steps, note ? [expect.stringContaining(note)] : []]);
});

test("takes the install and the build from GitLab's pipeline", async () => {
  const pipeline =
    'default:\n  before_script: [npm ci --legacy-peer-deps]\nall:\n  script: [npm run build]\n';
  const { script } = (await written({ ...built(), '.gitlab-ci.yml': pipeline })).betterer;
  expect(script.slice(0, 2)).toEqual(['npm ci --legacy-peer-deps', 'npm run build']);
});
