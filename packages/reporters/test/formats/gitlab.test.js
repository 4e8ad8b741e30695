import { expect, test } from 'vitest';
import { formats } from '../../src/formats/index.js';
import { base, broken, bundle, issue, paired, result, summary, worse } from './summaries.js';

const report = (...args) => JSON.parse(formats.get('gitlab')(summary(...args)));
const ids = (...args) => report(...args).map(({ fingerprint }) => fingerprint);

test('lists old and new issues with the fields that GitLab needs', () => {
  const common = { check_name: 'no any/ts/any', fingerprint: expect.stringMatching(/^[\da-f]{32}$/) };
  const at = (line) => ({ path: 'app/a.ts', lines: { begin: line, end: line } });
  expect(report([worse({ help: 'Use unknown.' })]).slice(1)).toEqual([
    { ...common, description: 'no any: Avoid any.', severity: 'minor', location: at(9) },
    { ...common, description: 'no any: Avoid any.\nUse unknown.', severity: 'major', location: at(2) },
  ]);
});

test('gives twins their own fingerprints, in one test and across tests', () => {
  const twins = { existing: [paired(1), paired(1)], added: [issue(1), issue(1)] };
  expect(new Set(ids([result(twins), result({ ...twins, name: 'other' })])).size).toBe(8);
});

test.each([
  ['lines are added', { existing: [paired(30)] }],
  ['a twin appears above it', { existing: [paired(9)], added: [issue(1)] }],
  ['the tool rewords it', { existing: [{ ...paired(9), message: 'No.' }] }],
  ['its file is renamed', { existing: [{ ...paired(9), path: '/repo/b.ts' }] }],
  ['the record is V2', { existing: [paired(9, { rule: '', fingerprint: undefined })] }],
])('keeps a fingerprint when %s', (_, later) => {
  expect(ids([result(later)])[0]).toBe(ids([result({ status: 'new', added: [issue(9)] })])[0]);
});

test('keeps a fingerprint in another checkout', () => {
  const elsewhere = [result({ added: [issue(9, { path: '/other/app/a.ts' })] })];
  expect(ids(elsewhere, { repositoryRoot: '/other' })).toEqual(ids([result({ added: [issue(9)] })]));
});

test('lists whatever else fails the run', () => {
  const results = { path: 'app/.betterer.results', lines: { begin: 1 } };
  expect(report([broken, bundle], { base })).toMatchObject([
    { description: expect.stringContaining('No eslint.'), severity: 'blocker', location: results },
    { description: expect.stringContaining('10 → 12'), location: results },
    { description: expect.stringContaining('without a reason'), location: { lines: { begin: 4 } } },
  ]);
});
