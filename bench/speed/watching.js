import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { env } from '../support/sandbox.js';

/** Starts watch mode. `verdict()` resolves when the next run has been printed. */
export function startWatching(cwd, [program, ...args], extraEnv) {
  const child = spawn(program, args, {
    cwd,
    env: { ...env, ...extraEnv },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const verdict = async () => {
    let output = '';
    while (!output.includes('Watching for changes.')) output += (await once(child.stdout, 'data')).join('');
    if (!output.includes('in all, 0 new')) throw new Error(`Watch mode went wrong:\n${output}`);
  };
  return { pid: child.pid, verdict, stop: () => (child.stdin.write('q'), once(child, 'close')) };
}
