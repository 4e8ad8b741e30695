import * as fs from 'node:fs';
import { join } from 'node:path';
import { run, sandbox } from '../support/sandbox.js';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median seconds of each contender, after one round that warms the disk cache. They take turns, so that a
 * slow spell of the machine hits all alike. `before` runs untimed ahead of every round.
 */
export async function race(rounds, contenders, before = () => {}) {
  const seconds = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    await before();
    for (const [name, work] of Object.entries(contenders)) {
      const start = performance.now();
      await work();
      if (round > 0) seconds[name].push((performance.now() - start) / 1000);
    }
  }
  return Object.fromEntries(Object.entries(seconds).map(([name, values]) => [name, median(values)]));
}

/** The peak resident memory, in MB, of all the Node processes of a command together. */
export function peakMegabytes(cwd, command) {
  const log = join(sandbox('memory'), 'peaks');
  fs.writeFileSync(log, '');
  run(cwd, command, {
    extraEnv: {
      PEAK_LOG: log,
      NODE_OPTIONS: `--import ${JSON.stringify(import.meta.resolve('./note-peak.js'))}`,
    },
  });
  const kibibytes = fs.readFileSync(log, 'utf8').trim().split('\n').map(Number);
  return (kibibytes.reduce((total, peak) => total + peak) * 1024) / 1e6;
}
