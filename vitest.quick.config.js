import { defineConfig } from 'vitest/config';
import { prepareEnvironment } from './test/support/environment.js';

prepareEnvironment();

/** The tests that need no build and no toolchain. They share their modules, which saves most of the time. */
export default defineConfig({
  test: {
    include: [
      'packages/{catalogue,constraints,core,project,results}/test/*.test.js',
      'packages/reporters/test/{terminal,formats/*}.test.js',
      'packages/adapters/command/test/formats.test.js',
      'packages/cli/test/arguments.test.js',
      'packages/kit/test/packages.test.js',
    ],
    isolate: false,
    testTimeout: 60_000,
    maxWorkers: '100%',
  },
});
