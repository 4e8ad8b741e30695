import { expect, test } from 'vitest';
import { formats } from '../../src/formats/index.js';
import { accepted, awkward, base, broken, bundle, issue, result, summary, worse } from './summaries.js';

const lines = (...args) =>
  formats
    .get('github')(summary(...args))
    .split('\n')
    .slice(0, -1);
const SPAN = (line) => `file=app/a.ts,line=${line},endLine=${line},col=5,endColumn=8,title=no any (ts/any)`;
const late = { expired: true, deadline: '2020-01-31T00:00:00.000Z' };

test.each([
  ['an unchanged test', result(), []],
  [
    'a new issue, but not its old twin',
    worse({ help: 'Use unknown.' }),
    [/^::error title=no any::It got worse \(1 → 2\)/, `::error ${SPAN(2)}::Avoid any.%0A%0AUse unknown.`],
  ],
  [
    'a span of lines, without columns',
    result({ added: [issue(2, { endLine: 4, rule: '' })] }),
    ['::warning file=app/a.ts,line=2,endLine=4,title=no any::Avoid any.'],
  ],
  [
    'a new test, but not its issues',
    result({ status: 'new', problem: 'unrecorded', now: 1, added: [issue(2)] }),
    [/^::error title=no any::It is new \(1\). The record is out of date: run "betterer"/],
  ],
  ['a worse value', bundle, [/^::error title=size::It got worse \(10 → 12\).*%0ASplit it.$/]],
  ['a broken test', broken, ['::error title=lint::It could not be measured.%0ANo eslint.%0AInstall it.']],
  ['an accepted issue', accepted, [`::notice ${SPAN(3)}::Avoid any.%0AAccepted: vendor types`]],
  ['a missed deadline', result(late), [/^::warning .*2020-01-31, has passed/]],
  ['a strict deadline', result({ ...late, problem: 'expired' }), [/^::error .*2020-01-31, has passed/]],
  ['an obsolete test', result({ status: 'obsolete' }), [/^::warning .*not in the config/]],
  [
    'a file out of scope',
    result({ outOfScope: ['/repo/b.ts'] }),
    [/^::warning file=b.ts,.*no longer covers/],
  ],
  ['a notice', result({ notices: ['Mind this.'] }), ['::notice title=no any::Mind this.']],
])('annotates %s', (_, tested, expected) => {
  const matchers = expected.map((line) => (typeof line === 'string' ? line : expect.stringMatching(line)));
  expect(lines([tested])).toEqual(matchers);
});

test('annotates what changed since the base', () => {
  expect(lines([], { base })).toEqual([
    '::notice title=size::Its record got worse (1 → 2).%0AAccepted since main: new editor',
    '::warning title=gone::It was removed since main.',
    expect.stringMatching(/^::error file=app\/a.ts,line=4,endLine=4,col=1,title=.*without a reason/),
    "::warning file=app/b.ts,title=no any::It left the test's scope since main.",
  ]);
});

test('keeps a broken test among the first ten annotations', () => {
  const added = Array.from({ length: 20 }, (_, index) => issue(index + 1));
  expect(lines([worse({ added }), broken])[1]).toContain('No eslint.');
});

test('lets no text end a command or a property', () => {
  const output = lines([awkward]);
  expect(output).toHaveLength(2);
  const [, properties, message] = output[1].split('::');
  const values = properties.split(',').map((property) => decodeURIComponent(property.split('=')[1]));
  expect(values[0]).toBe('a b,c:[d]#`é%.ts');
  expect(values.at(-1)).toContain('100% ::c, @team #1\n::error::]]>\uFFFDé😀');
  expect(message).toContain('100%25');
});

test('names files from the working folder outside a repository', () => {
  expect(lines([worse()], { repositoryRoot: null })[1]).toContain('file=a.ts,');
});
