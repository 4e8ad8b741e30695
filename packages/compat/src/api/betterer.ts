import type { ConfigApi } from '@betterest/core';
import type { BettererFunction } from '../types/options.js';
import { mergeResults, readResults } from './record.js';

import { createRunner, createWatcher, runOnce } from './runners.js';

/** Betterer's functions. They load configs, and so need the API that configs are given. */
export function createBetterer(api: ConfigApi): BettererFunction {
  return Object.assign((options = {}) => runOnce(options, api), {
    merge: (options = {}) => mergeResults(options, api),
    results: async (options = {}) => readResults(options),
    runner: (options = {}) => createRunner(options, api),
    watch: (options = {}) => createWatcher(options, api),
  });
}
