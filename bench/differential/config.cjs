const { readFileSync } = require('node:fs');
const { basename } = require('node:path');
const { BettererFileTest, BettererTest } = require('@betterer/betterer');
const { smaller } = require('@betterer/constraints');
const { eslint } = require('@betterer/eslint');
const { regexp } = require('@betterer/regexp');
const { typescript } = require('@betterer/typescript');

const read = (path) => readFileSync(path, 'utf8');

/** Every form of `addIssue`, with numbers in and out of range, at each place where a file says `throw`. */
function addOddIssues(paths, result) {
  for (const path of paths) {
    const text = read(path);
    const file = result.addFile(path, text);
    for (const { index } of text.matchAll(/throw /g)) {
      const before = text.slice(0, index).split('\n');
      const [line, column] = [before.length - 1, before.at(-1).length];
      file.addIssue(index, index + 5, 'offsets');
      file.addIssue(index + 4, index, 'reversed');
      file.addIssue(line, column, 3, 'a length, `quoted` ${so} "and" \\ so\n');
      file.addIssue(line, column, line, column + 2, 'an end');
      file.addIssue(line, -1, 0, 'no such column');
      file.addIssue(line, column, 1, 'its own hash', 'mine');
    }
  }
}

module.exports = {
  'no any': () =>
    regexp(/\bany\b/)
      .include('./src/**/*.ts')
      .exclude(/testing/),
  lint: () =>
    eslint({
      curly: 'error',
      'no-param-reassign': 'error',
      'no-void': 'warn',
      'no-plusplus': 'error',
    }).include('./src/**/*.ts'),
  types: () =>
    typescript('./tsconfig.json', {
      noUncheckedIndexedAccess: true,
      exactOptionalPropertyTypes: true,
      noImplicitOverride: true,
    }).include('./src/**/*.ts'),
  odd: () => new BettererFileTest(addOddIssues).include('./src/*.ts', './src/util/*.ts'),
  'no text': () =>
    new BettererFileTest((paths, result) => {
      for (const path of paths) result.addFile(path, '').addIssue(0, 0, `${basename(path)} is deprecated`);
    }).include('./src/operators/*To.ts'),
  count: () =>
    new BettererTest({ test: () => read('src/Subject.ts').split('any').length, constraint: smaller }),
  object: () =>
    new BettererTest({
      test: () => ({
        widths: read('src/config.ts')
          .split('\n')
          .map((line) => line.length),
        pairs: [
          [1, 2],
          [3, 4],
        ],
        name: 'é',
      }),
      constraint: (result, expected) => smaller(result.widths.length, expected.widths.length),
    }),
};
