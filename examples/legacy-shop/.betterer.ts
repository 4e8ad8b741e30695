import { regexp, tsquery, typescript } from 'betterest';

export default {
  'strict types': () => typescript('./tsconfig.json', { strict: true }),
  'no any': () => tsquery('AnyKeyword', 'Name the type.').include('src/**/*.ts'),
  'no hacks': () => regexp(/HACK/, 'Open a ticket instead.').include('src/**/*.ts'),
};
