import { BettererTest, type BettererTestOptions } from '@betterest/compat';
import type { ConfigApi } from '@betterest/core';
import * as api from './public.js';

const exported = { ...api };

/** A config gets the running copy of the API, under our name and under all of Betterer's. */
export const configApi: ConfigApi = {
  provide: (specifier) =>
    specifier === 'betterest' || specifier.startsWith('@betterer/') ? exported : undefined,
  toTest: (options) => new BettererTest(options as BettererTestOptions),
};
