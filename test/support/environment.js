import { readFileSync, statfsSync } from 'node:fs';

const MEMORY = '/dev/shm';
const ROOM = 4 * 2 ** 30;

/** Sets the variables that every process of a test run inherits. */
export function prepareEnvironment() {
  // Node.js reads these certificates at each start, and no test needs them.
  delete process.env.NODE_EXTRA_CA_CERTS;
  // The tests make and remove thousands of projects, which is several times cheaper in memory than on a disk.
  if (!process.env.TMPDIR && canHoldProjects(MEMORY)) process.env.TMPDIR = MEMORY;
}

/** In a container the folder is often small, or may not hold programs. */
function canHoldProjects(folder) {
  if (process.platform !== 'linux') return false;
  const mount = readFileSync('/proc/mounts', 'utf8')
    .split('\n')
    .findLast((line) => line.includes(` ${folder} tmpfs rw`));
  if (!mount || mount.includes('noexec')) return false;
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize >= ROOM;
}
