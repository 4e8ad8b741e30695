import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createProject } from '../../../test/support/project.js';
import {
  codecs,
  Fingerprinter,
  issuesEntry,
  mergeResults,
  parseResults,
  placedIssues,
  printResults,
} from '../src/index.js';

const seeded = { seed: 5, numRuns: 200 };
const FILES = 6;

/** Issue `id` lives in file `id % FILES`, and shares no words with any other. */
function record(ids) {
  const rows = ids.map((id) => {
    const text = `${id} call${id}(${id}, flagged${id}, ${id});`;
    const start = text.indexOf('flagged');
    const fingerprint = new Fingerprinter({ text, lineStarts: [0] }, 'a.ts').ofSpan({
      start,
      end: text.lastIndexOf(','),
      line: 0,
      endLine: 0,
    });
    return { path: `file${id % FILES}.ts`, issue: { rule: '', message: String(id), fingerprint } };
  });
  return { format: 'v3', tests: new Map([['lint', issuesEntry(rows)]]) };
}

const sorted = (ids) => [...new Set(ids)].sort((a, b) => a - b);
const idsOf = ({ tests }) =>
  placedIssues(tests.get('lint').files)
    .map(({ issue }) => Number(issue.message))
    .sort((a, b) => a - b);
const ids = fc.subarray(Array.from({ length: 14 }, (_, id) => id));
const merged = (...sides) => idsOf(mergeResults(...sides.map((side) => side && record(side))).results);

test('fixes stay fixed, acceptances survive, and nothing else appears', () => {
  fc.assert(
    fc.property(ids, ids, ids, (base, ours, theirs) => {
      const expected = sorted([...ours, ...theirs]).filter(
        (id) => !base.includes(id) || (ours.includes(id) && theirs.includes(id)),
      );
      expect(merged(base, ours, theirs)).toEqual(expected);
      expect(merged(base, theirs, ours)).toEqual(expected);
      expect(merged(base, ours, base)).toEqual(ours);
      expect(merged(base, ours, ours)).toEqual(ours);
      expect(merged(null, ours, theirs)).toEqual(sorted([...ours, ...theirs]));
    }),
    seeded,
  );
});

test('plain git merges fixes to different files, however the record got its layout', () => {
  const project = createProject();
  const all = Array.from({ length: 9 }, (_, id) => id);
  const owners = fc.array(fc.constantFrom('ours', 'theirs', 'earlier', 'nobody'), {
    minLength: FILES,
    maxLength: FILES,
  });
  fc.assert(
    fc.property(owners, fc.subarray(all, { minLength: 4 }), (owner, fixed) => {
      const after = (...who) => all.filter((id) => !(fixed.includes(id) && who.includes(owner[id % FILES])));
      const base = printResults(record(after('earlier')), printResults(record(all)));
      const [ours, theirs] = ['ours', 'theirs'].map((side) =>
        printResults(record(after('earlier', side)), base),
      );
      project.write({ base, ours, theirs });
      const { status, stdout } = spawnSync('git', ['merge-file', '-p', 'ours', 'base', 'theirs'], {
        cwd: project.root,
        encoding: 'utf8',
      });
      expect(status).toBe(0);
      expect(idsOf(parseResults(stdout))).toEqual(after('earlier', 'ours', 'theirs'));
    }),
    { ...seeded, numRuns: 400 },
  );
});

const valued = (value, reason) => ({
  format: 'v3',
  tests: new Map([['size', { kind: 'value', value, reason }]]),
});

test.each([
  ['both improved', valued(10), valued(8), valued(7), { value: 7 }],
  ['both accepted', valued(10), valued(12, 'a'), valued(13, 'b'), { value: 13, reason: 'a; b' }],
  ['one improved, one accepted', valued(10), valued(8), valued(12, 'b'), { value: 12, reason: 'b' }],
  [
    'different members',
    valued({ a: 2, b: 2 }),
    valued({ a: 1, b: 2 }),
    valued({ a: 2 }),
    { value: { a: 1 } },
  ],
])('values: %s', (_, base, ours, theirs, expected) => {
  const { results, conflicts } = mergeResults(base, ours, theirs);
  expect(conflicts).toEqual([]);
  expect(results.tests.get('size')).toEqual({ kind: 'value', ...expected });
});

test('values that only a constraint can rank are left as a conflict', () => {
  expect(mergeResults(null, valued(8), valued(7)).conflicts).toMatchObject([{ name: 'size' }]);
});

test('an acceptance survives though it resembles a row that both sides fixed', () => {
  const [{ path, issue }] = placedIssues(record([0]).tests.get('lint').files);
  const [{ issue: other }] = placedIssues(record([6]).tests.get('lint').files);
  const accepted = {
    ...other,
    reason: 'Agreed',
    fingerprint: { ...other.fingerprint, text: issue.fingerprint.text },
  };
  const ours = { format: 'v3', tests: new Map([['lint', issuesEntry([{ path, issue: accepted }])]]) };
  expect(idsOf(mergeResults(record([0]), ours, record([])).results)).toEqual([6]);
});

test('a test that only a V2 side added stays in a V3 merge, so that it is not recorded unseen', () => {
  const v2 = (...names) => ({ format: 'v2', tests: new Map(names.map((name) => [name, issuesEntry([])])) });
  expect([...mergeResults(v2('lint'), record([1]), v2('lint', 'added')).results.tests.keys()]).toEqual([
    'lint',
    'added',
  ]);
});

test('a row keeps its rule within a family, so that an edit is no growth since the base', () => {
  const [one, two] = placedIssues(record([0, 6]).tests.get('lint').files).map(({ issue }) => issue);
  expect(codecs.v3.updatedRow({ ...one, rule: 'TS2532' }, { ...two, rule: 'TS18048' })).toMatchObject({
    rule: 'TS2532',
    fingerprint: two.fingerprint,
  });
});
