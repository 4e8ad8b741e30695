import type { Flag } from '../command.js';
import { MEASURE_FLAGS } from '../flags.js';

/** What `init` and `add` both take. */
export const SETUP_FLAGS: Record<string, Flag> = {
  config: { short: 'c', value: 'FILE', help: 'The config (default: .betterer.ts)' },
  results: MEASURE_FLAGS.results as Flag,
  timeout: MEASURE_FLAGS.timeout as Flag,
  'dry-run': { help: 'Show the changes, and write nothing' },
  silent: { short: 's', help: 'Print only errors' },
};
