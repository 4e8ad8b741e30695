import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import glob from 'fast-glob';
import { defineConfig } from 'vitest/config';
import { prepareEnvironment } from './test/support/environment.js';

prepareEnvironment();

const root = import.meta.dirname;
const files = glob.sync(['packages/**/test/**/*.test.js', 'test/*.test.js'], {
  cwd: root,
  ignore: ['**/node_modules/**'],
});

/** ESLint's plugins and ast-grep's languages stay in a process once they are loaded, and so do mocks. */
const needsOwnProcess = (path) =>
  /adapters\/(eslint|pattern)\//.test(path) || readFileSync(join(root, path), 'utf8').includes('vi.mock(');

const project = (name, include, isolate) => ({
  test: {
    name,
    include,
    isolate,
    execArgv: ['--require', join(root, 'test/support/quick-compilers.cjs')],
    unstubEnvs: true,
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});

export default defineConfig({
  test: {
    // Tests mostly wait for child processes, so every core gets a file.
    maxWorkers: '100%',
    projects: [
      // These files share a process, which loads our source and each tool once.
      project(
        'shared',
        files.filter((path) => !needsOwnProcess(path)),
        false,
      ),
      project('alone', files.filter(needsOwnProcess), true),
    ],
  },
});
