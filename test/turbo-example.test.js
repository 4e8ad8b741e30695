import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { bin, cleanEnv, createProject, repository } from './support/project.js';

test('turbo measures again, and fails, only the package that got worse', () => {
  const project = createProject({}, { git: true });
  cpSync(join(repository, 'examples/turbo-monorepo'), project.root, { recursive: true });
  project.write({ '../bin/betterer': `#!/bin/sh\nexec "${process.execPath}" "${bin}" "$@"\n` });
  chmodSync(project.path('../bin/betterer'), 0o755);
  project.commit();
  const path = [project.path('../bin'), join(repository, 'node_modules/.bin'), cleanEnv.PATH].join(delimiter);
  const env = {
    ...cleanEnv,
    PATH: path,
    TURBO_TELEMETRY_DISABLED: '1',
    NO_COLOR: '1',
    npm_config_update_notifier: 'false',
  };
  const ratchet = (...flags) => {
    const { status, stdout } = spawnSync('turbo', ['run', 'ratchet', '--continue', ...flags], {
      cwd: project.root,
      env,
      encoding: 'utf8',
    });
    const cache = Object.fromEntries(
      [...stdout.matchAll(/^(\w+):ratchet: cache (hit|miss)/gm)].map((match) => match.slice(1)),
    );
    return { status, cache, stdout };
  };

  expect(ratchet()).toMatchObject({ status: 0, cache: { cart: 'miss', search: 'miss' } });
  expect(ratchet()).toMatchObject({ status: 0, cache: { cart: 'hit', search: 'hit' } });

  project.write({ 'packages/cart/src/tax.js': '// HACK: one rate for all.\n' });
  const worse = ratchet();
  expect(worse).toMatchObject({ status: 1, cache: { cart: 'miss', search: 'hit' } });
  expect(worse.stdout).toMatch(/^cart:ratchet: +src\/tax\.js:1:4/m);
  expect(worse.stdout).toMatch(/Failed: +cart#ratchet$/m);

  project.write({ 'ratchets.ts': project.read('ratchets.ts').replace('/HACK/', '/HACK|export/') });
  expect(ratchet('--filter=search')).toMatchObject({ status: 1, cache: { search: 'miss' } });
});
