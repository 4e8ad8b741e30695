import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { lint, matches, nodes, typeErrors } from './pairing/checkers.js';
import { follow, marked, measure } from './pairing/ratchet.js';
import { CHECKERS, clean, refund, ship, shop, total } from './pairing/samples.js';

const [hack, any, debug] = [matches('HACK'), nodes('AnyKeyword'), matches('debugger')];
const fn = (name, body) => `export function ${name}() {\n  ${body.replaceAll('\n', '\n  ')}\n}\n`;
const mark = (text) => text.replace(/^(?=.)/gm, '»');
const narrow = (text) => format(text, { parser: 'typescript', printWidth: 40, semi: false });

describe.each(Object.entries(CHECKERS))('%s', async (_, checker) => {
  const copy = ship.replace('ship', 'deliver');
  const renamed = shop.replace(/\b(label|sum|receipt)\b/g, '$1Two');
  test.each([
    ['a function copied above', shop, mark(copy) + shop],
    ['a function copied below', shop, shop + mark(copy)],
    ['a function copied to another file', shop, { 'a.ts': shop, '0.ts': mark(ship) }],
    ['a copied file', shop, { 'a.ts': shop, '0.ts': mark(shop) }],
    ['a copy in a reformat', shop, mark(await narrow(copy)) + (await narrow(shop))],
    ['a copy in a renamed file', shop, { 'b.ts': mark(copy) + shop }],
    ['a copy among renamed variables', shop, mark(copy) + renamed],
    [
      'a fix here and new code there',
      { 'a.ts': total, 'b.ts': clean },
      { 'a.ts': clean, 'b.ts': mark(refund) },
    ],
    ['a deleted file and an unrelated new one', total, { 'b.ts': mark(refund) }],
    ['issues that come back', ship, clean, mark(ship)],
  ])('blames %s', (_, ...states) => {
    const lines = new Set(measure(checker, states.at(-1)).map(({ path, issue }) => `${path}:${issue.line}`));
    const expected = marked(states.at(-1)).filter((line) => lines.has(line));
    expect(expected).not.toEqual([]);
    expect(follow(checker, states).at(-1).blamed).toEqual(expected);
  });
});

const steps = (...lines) => fn('run', lines.join('\n'));

test.each([
  [
    'a twin above',
    debug,
    steps('a();', 'debugger;', 'b();'),
    steps('»debugger;', 'a();', 'debugger;', 'b();'),
  ],
  [
    'a twin below',
    debug,
    steps('a();', 'debugger;', 'b();'),
    steps('a();', 'debugger;', 'b();', '»debugger;'),
  ],
  [
    'a twin between twins',
    hack,
    steps('// HACK', 'open();', 'read();', '// HACK', 'close();'),
    steps('// HACK', 'open();', '»// HACK', 'read();', '// HACK', 'close();'),
  ],
  [
    'a twin in a twin function',
    debug,
    fn('one', 'go();') + fn('two', 'go();\ndebugger;'),
    fn('one', 'go();\n»debugger;') + fn('two', 'go();\ndebugger;'),
  ],
  [
    'a twin beside a row with stale surroundings',
    debug,
    fn('one', 'go();') + fn('two', 'debugger;'),
    fn('one', 'go();') + fn('two', 'open();\ndebugger;\nclose();'),
    fn('one', '»debugger;\ngo();') + fn('two', 'open();\ndebugger;\nclose();'),
  ],
  [
    'a twin in the function of a row with stale surroundings',
    debug,
    steps('open();', 'read();', 'debugger;', 'close();'),
    steps('open();', 'read();', 'lock();', 'debugger;', 'unlock();', 'close();'),
    steps('»debugger;', 'open();', 'read();', 'lock();', 'debugger;', 'unlock();', 'close();'),
  ],
  [
    'a log line fixed here and written there',
    lint(),
    { 'a.ts': fn('one', "open();\nconsole.log('debug');"), 'b.ts': fn('two', 'close();') },
    { 'a.ts': fn('one', 'open();'), 'b.ts': fn('two', "close();\n»console.log('debug');") },
  ],
  [
    'a fix and a new issue in two test files',
    debug,
    { 'a.ts': "describe('cart', () => {\n  debugger;\n  add();\n});", 'b.ts': '' },
    { 'a.ts': '', 'b.ts': "describe('menu', () => {\n»  debugger;\n  show();\n});" },
  ],
  [
    'two weak lines in a deleted file and two in a new one',
    hack,
    '// HACK\nopen();\n// HACK\nread();',
    { 'b.ts': '»// HACK\nshow();\n»// HACK\nhide();' },
  ],
  [
    'an unused name that pays for one with the same value, a line further on',
    lint({ 'no-unused-vars': 2 }),
    steps('open();', 'const stale = load();', 'read();', 'close();'),
    steps('open();', 'read();', '»const extra = load();', 'close();'),
  ],
  [
    'a twin parameter',
    any,
    'function f(\n  x: any,\n) {}\nfunction g(\n  x: string,\n) {}',
    'function f(\n  x: any,\n) {}\nfunction g(\n»  x: any,\n) {}',
  ],
  [
    'a twin of an issue whose variable was renamed',
    any,
    fn('one', 'go();') + fn('two', 'const data: any = load();\nuse(data);'),
    fn('one', '»const data: any = load();\ngo();') + fn('two', 'const rows: any = load();\nuse(rows);'),
  ],
  [
    'a weak line fixed here and written there',
    debug,
    { 'a.ts': fn('one', 'open();\ndebugger;'), 'b.ts': fn('two', 'close();') },
    { 'a.ts': fn('one', 'open();'), 'b.ts': fn('two', 'close();\n»debugger;') },
  ],
  [
    'a lone comment fixed here and written there',
    hack,
    { 'a.ts': '// HACK\nopen();', 'b.ts': 'close();' },
    { 'a.ts': 'open();', 'b.ts': '»// HACK\nclose();' },
  ],
  [
    'a parameter fixed here and written there',
    any,
    { 'a.ts': 'function f(\n  x: any,\n) {}', 'b.ts': '' },
    { 'a.ts': 'function f(\n  x: string,\n) {}', 'b.ts': 'function g(\n»  x: any,\n) {}' },
  ],
  [
    'a common line fixed here and written there',
    matches('as any'),
    { 'a.ts': fn('one', 'open();\nreturn result as any;'), 'b.ts': fn('two', 'close();\nreturn result;') },
    { 'a.ts': fn('one', 'open();\nreturn result;'), 'b.ts': fn('two', 'close();\n»return result as any;') },
  ],
  [
    'a fix and a new issue in methods of one name',
    debug,
    { 'a.ts': 'class Cart {\n  render() {\n    debugger;\n    items();\n  }\n}', 'b.ts': '' },
    { 'a.ts': '', 'b.ts': 'class Menu {\n  render() {\n»    debugger;\n    links();\n  }\n}' },
  ],
  [
    'a deleted file and a weak line in a new one',
    debug,
    fn('one', 'open();\ndebugger;'),
    { 'b.ts': fn('two', 'close();\n»debugger;') },
  ],
  [
    'a deleted index file and a weak line in another',
    hack,
    { 'cart/index.ts': fn('one', 'open();\n// HACK'), 'menu/index.ts': fn('two', 'close();') },
    { 'menu/index.ts': fn('two', 'close();\n»// HACK') },
  ],
  [
    'an unused name fixed here and written there',
    lint(),
    { 'a.ts': fn('one', 'const result = load();'), 'b.ts': fn('two', 'save();') },
    { 'a.ts': fn('one', 'load();'), 'b.ts': fn('two', '»const result = save();') },
  ],
  ['another rule in place of the old', lint({ 'no-var': 2, 'prefer-const': 2 }), 'var a = 1;', '»let a = 1;'],
  [
    'another rule on the same token',
    lint({ 'no-unused-vars': 2, 'prefer-const': 2 }),
    'const a = 1;',
    '»let a = 1;\nuse(a);',
  ],
  [
    'another rule beside the old',
    lint({ 'no-unused-vars': 2, 'prefer-const': 2 }),
    'const a = 1;',
    '»let a = 1;',
  ],
  ['another type error on the same token', typeErrors, 'let a: string; a = 1;', '»const a = 2; a = 1;'],
  [
    'an unused name that pays for another',
    lint(),
    fn('one', 'const stale = load();\nopen();') + fn('two', 'close();'),
    fn('one', 'open();') + fn('two', 'close();\n»const extra = save(1, 2);'),
  ],
  [
    'an unused name that pays for another of the same form',
    lint(),
    fn('one', 'const stale = 1;\nopen();') + fn('two', 'close();'),
    fn('one', 'open();') + fn('two', 'close();\n»const extra = 1;'),
  ],
  [
    'an unused name that pays for another in its function',
    lint({ 'no-unused-vars': 2 }),
    steps('const stale = load();', 'open();', 'read();', 'close();'),
    steps('open();', 'read();', 'close();', '»const extra = count + 1;'),
  ],
  [
    'an unused name that pays for another at the top level',
    lint(),
    'const stale = 1;\nopen();\nclose();\n',
    'open();\nclose();\n»const extra = 2;\n',
  ],
  [
    'a parameter that pays for another',
    typeErrors,
    'function f(a) { return a; }\nfunction g(b: number) { return b; }',
    'function f(a: number) { return a; }\n»function g(b) { return b; }',
  ],
  [
    'a var that pays for another',
    lint({ 'no-var': 2 }),
    fn('one', 'var sum = 0;\nreturn sum;') + fn('two', 'let name = read();\nreturn name;'),
    fn('one', 'let sum = 0;\nreturn sum;') + fn('two', '»var name = read();\nreturn name;'),
  ],
  [
    'a long function that pays for another',
    lint(),
    fn('one', 'a();\nb();\nc();\nd();\ne();') + fn('two', 'x();'),
    fn('one', 'a();') + `»${fn('two', 'v();\nw();\nx();\ny();\nz();')}`,
  ],
])('blames %s', (_, checker, ...states) => {
  expect(follow(checker, states).at(-1).blamed).toEqual(marked(states.at(-1)));
});

test.each([
  [
    'a statement',
    debug,
    fn('one', 'open();\ndebugger;') + fn('two', 'close();'),
    fn('one', 'open();') + fn('two', 'close();\n»debugger;'),
  ],
  ['a comment', hack, '// HACK\nopen();\nread();\nclose();\n', 'open();\nread();\nclose();\n»// HACK\n'],
  [
    'a statement with its neighbour',
    debug,
    fn('f', 'open();\ndebugger;\nclose();'),
    fn('f', 'close();\nopen();\n»debugger;'),
  ],
  ['a type', any, 'let a: any;\nlet b: string;', 'let a: number;\n»let b: any;'],
  [
    'a parameter',
    any,
    'function f(x: any) {}\nfunction g(y: string) {}',
    'function f(x: number) {}\n»function g(y: any) {}',
  ],
  [
    'a cast within a function',
    matches('as any'),
    steps('open(file as any);', 'read();', 'close(handle);'),
    steps('open(file);', 'read();', '»close(handle as any);'),
  ],
  [
    'a log call',
    lint(),
    fn('one', "console.log('start');") + fn('two', 'stop();'),
    fn('one', '') + fn('two', 'stop();\n»console.log(result);'),
  ],
  [
    'an operator',
    lint(),
    fn('one', 'return a == 1;') + fn('two', 'if (name === other) go();'),
    fn('one', 'return a === 1;') + fn('two', '»if (name == other) go();'),
  ],
])('a swap of %s passes, unless swaps are forbidden', (_, checker, ...states) => {
  expect(follow(checker, states)[0]).toMatchObject({ blamed: [], fixed: 0 });
  expect(follow(checker, states, { forbidSwaps: true })[0].blamed).toEqual(marked(states[1]));
});

test.each([
  [
    'a function of the same name',
    fn('main', "open('a');\ndebugger;\nclose();"),
    fn('main', 'check();\n»debugger;\nfinish();'),
  ],
  [
    'another function that ends alike',
    fn('one', 'open();\ndebugger;\nreport(error.message, error.stack);'),
    fn('two', 'send();\n»debugger;\nreport(error.message, error.stack);'),
  ],
])('a fix does not pay for the same line in another file, in %s', (_, a, b) => {
  const without = (text) => text.replace(/.*debugger;\n/, '');
  const after = { 'a.ts': without(a), 'b.ts': b };
  expect(follow(debug, [{ 'a.ts': a, 'b.ts': without(b) }, after])[0].blamed).toEqual(marked(after));
});

test('with swaps forbidden, the same line far away in its own function is new', () => {
  const work = Array.from({ length: 30 }, (_, at) => `step${at}(input${at});`);
  const [before, after] = [1, 29].map((at) => fn('run', work.toSpliced(at, 0, '»debugger;').join('\n')));
  expect(follow(debug, [before, after], { forbidSwaps: true })[0].blamed).toEqual(marked(after));
});
