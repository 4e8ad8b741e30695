import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { formats } from '../../src/formats/index.js';
import { accepted, awkward, base, broken, bundle, result, summary, worse } from './summaries.js';

function suite(...args) {
  const open = [{ children: [] }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { tag: name, ...attributes, text: '', children: [] };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on('text', (text) => (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(formats.get('junit')(summary(...args))).close();
  return open[0].children[0].children[0];
}

const holding = (text) => expect.stringContaining(text);

test.each([
  ['an unchanged test', result(), []],
  [
    'a worse test',
    worse({ help: 'Use unknown.' }),
    [{ tag: 'failure', type: 'worse', text: holding('\napp/a.ts:2:5 Avoid any. (ts/any)\n\nUse unknown.') }],
  ],
  ['a worse value', bundle, [{ tag: 'failure', message: holding('got worse (10 → 12)') }]],
  ['a broken test', broken, [{ tag: 'error', type: 'TOOL_MISSING', text: holding('Install it.') }]],
  ['a skipped test', result({ status: 'skipped' }), [{ tag: 'skipped' }]],
  ['an accepted issue', accepted, [{ tag: 'system-out', text: holding('Accepted: vendor types') }]],
  [
    'an unrecorded improvement',
    result({ status: 'better', problem: 'unrecorded' }),
    [{ tag: 'failure', type: 'unrecorded' }],
  ],
])('reports %s', (_, tested, children) => {
  expect(suite([tested]).children).toMatchObject([{ name: tested.name, children }]);
});

test('fails a test whose record grew since the base, and counts the cases', () => {
  const { children, ...totals } = suite([result(), broken, result({ name: 'size' })], { base });
  expect(totals).toMatchObject({ tests: '4', failures: '1', errors: '1', skipped: '1' });
  expect(children[0].children[0]).toMatchObject({ tag: 'failure', type: 'record' });
});

test('stays well-formed whatever the text', () => {
  const [{ name, children }] = suite([awkward]).children;
  expect(name).toBe('a <b>&"\'`|*_[x](y) {0} 100% ::c, @team #1\n::error::]]>\uFFFDé😀');
  expect(children[0].text).toContain(name);
});
