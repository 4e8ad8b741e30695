import { cycles, eslint, regexp, suppressions, tsquery, typescript } from 'betterest';

const source = 'packages/**/src/**/*.ts';

export default {
  'exact optional properties': () =>
    typescript('./tsconfig.json', { exactOptionalPropertyTypes: true }).help(
      'Leave the property out, or add `| undefined` to its type.',
    ),
  'small files and plain functions': () =>
    eslint({ 'max-lines': ['error', 250], complexity: ['error', 15], 'max-params': ['error', 5] })
      // These rules need no types.
      .using({ languageOptions: { parserOptions: { project: false } } })
      .include(source),
  'no import cycles': () => cycles({ types: true }).include(source),
  'no unchecked claims': () =>
    tsquery({
      NonNullExpression: 'Handle the missing case.',
      'AsExpression > UnknownKeyword': 'Do not cast through unknown.',
    }).include(source),
  'no suppressions': () => suppressions({ withReasons: true }).include(source),
  'no locale in the record': () =>
    regexp(/localeCompare|toLocale(Lower|Upper)Case/, 'Every machine must write the same bytes.').include(
      source,
    ),
};
