import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

// A git install runs this on users' machines, which must not report to anyone.
const env = { ...process.env, TURBO_TELEMETRY_DISABLED: '1' };
const turbo = createRequire(import.meta.url).resolve('turbo/bin/turbo');
const args = [turbo, 'run', ...process.argv.slice(2), '--output-logs=errors-only'];
// Everything goes to stderr, because `npm pack --json` runs the build and owns stdout.
process.exitCode = spawnSync(process.execPath, args, { env, stdio: ['ignore', 2, 2] }).status ?? 1;
