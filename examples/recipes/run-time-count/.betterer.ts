import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { smaller } from 'betterest';

// Counts the deprecation warnings that the unit tests log.
export default {
  'deprecated calls in the unit tests': {
    async test() {
      // A failing suite rejects, so its partial count is never recorded.
      const { stdout } = await promisify(execFile)(process.execPath, ['--test', '--test-reporter=tap'], {
        cwd: __dirname,
      });
      return stdout.match(/DEPRECATED/g)?.length ?? 0;
    },
    constraint: smaller,
    goal: 0,
  },
};
