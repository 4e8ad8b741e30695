// Installs what is missing or stale, then builds, so that one command works on a fresh clone.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command, cwd) => execSync(command, { cwd, stdio: 'inherit' });

function install(folder) {
  const installed = modified(join(folder, 'node_modules/.package-lock.json'));
  if (installed < modified(join(folder, 'package-lock.json'))) run('npm ci --ignore-scripts', folder);
}

install(root);
if (process.argv.includes('--toolchains')) {
  const toolchains = join(root, 'test/toolchains');
  for (const name of readdirSync(toolchains)) install(join(toolchains, name));
}
run('npm run --silent build', root);
