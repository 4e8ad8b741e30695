import { regexp } from 'betterest';

/** Each package's config takes these, so that the globs are relative to that package. */
export const sharedTests = {
  'no hacks': () => regexp(/HACK/, 'Solve it properly.').include('src/**'),
};
