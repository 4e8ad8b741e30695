import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { lint, matches, nodes, typeErrors } from './pairing/checkers.js';
import { follow, run } from './pairing/ratchet.js';
import { CHECKERS, clean, refund, ship, shop, total } from './pairing/samples.js';

const pretty = (text, options) => format(text, { parser: 'typescript', ...options });
const rename = (text, ...names) =>
  names.reduce((renamed, name) => renamed.replace(new RegExp(`\\b${name}\\b`, 'g'), `${name}Two`), text);
const commented = shop.replace(/^( *)(var|if|return|const|debugger|export)/gm, '$1// Said plainly.\n$1$2');
const edited = shop.replace('  return sum', '  audit(cart.owner);\n  return sum').replace('200', '204');
const narrow = await pretty(shop, { printWidth: 40, semi: false, useTabs: true, trailingComma: 'none' });
const wide = await pretty(shop, { printWidth: 200, objectWrap: 'collapse', arrowParens: 'avoid' });

function expectToPass(checker, states) {
  for (const options of [{}, { forbidSwaps: true }, { isReleased: true }]) {
    for (const { blamed, paired } of follow(checker, states, options)) {
      expect({ ...options, blamed }).toEqual({ ...options, blamed: [] });
      expect(paired).toBeGreaterThan(0);
    }
  }
}

const QUIET = {
  'lines above and below': [shop, `import './setup';\n\n${shop}\n${clean}`],
  'comments everywhere': [shop, commented],
  'a statement next to each issue': [
    shop,
    shop.replace(/^( *)(var|return|debugger)/gm, '$1trace.step();\n$1$2'),
  ],
  'comments at the ends of lines': [shop, shop.replace(/;$/gm, '; // checked')],
  CRLF: [shop, shop.replaceAll('\n', '\r\n')],
  'tabs, quotes and semicolons': [
    shop,
    shop
      .replaceAll('  ', '\t')
      .replace(/'(\w+)'/g, '"$1"')
      .replace(/;$/gm, ''),
  ],
  'functions reordered': [shop, [refund, clean, total, ship].join('\n')],
};

const REFACTORS = {
  ...QUIET,
  'a narrow reformat': [shop, narrow],
  'a wide reformat': [shop, wide],
  'one reformat after another': [narrow, wide, narrow, shop],
  'a function moved to a new file': [shop, { 'a.ts': total + refund, 'b.ts': ship }],
  'a function moved to a file with issues': [
    { 'a.ts': total + ship, 'b.ts': refund },
    { 'a.ts': total, 'b.ts': ship + refund },
  ],
  'a function moved to a clean file': [
    { 'a.ts': shop, 'b.ts': clean },
    { 'a.ts': total + ship, 'b.ts': clean + refund },
  ],
  'two functions exchanged between files': [
    { 'a.ts': total + ship, 'b.ts': refund },
    { 'a.ts': total + refund, 'b.ts': ship },
  ],
  'a file split in three': [shop, { 'x.ts': total, 'y.ts': ship, 'z.ts': refund }],
  'three files joined': [{ 'x.ts': total, 'y.ts': ship, 'z.ts': refund }, shop],
  'a file renamed': [shop, { 'b.ts': shop }],
  'a file renamed and edited': [shop, { 'b.ts': rename(edited, 'sum', 'receipt') }],
  'a file renamed and reformatted': [shop, { 'b.ts': narrow }],
  'a folder of twins renamed': [
    { 'old/a.ts': ship, 'old/b.ts': ship, 'old/c.ts': shop },
    { 'new/a.ts': ship, 'new/b.ts': ship, 'new/c.ts': edited },
  ],
  'flagged names renamed': [shop, rename(shop, 'unused', 'cart', 'carrier', 'reason', 'item', 'receipt')],
  'neighbours renamed': [shop, rename(shop, 'sum', 'tax', 'address', 'label', 'payment', 'order')],
  'functions renamed': [shop, rename(shop, 'ship', 'refund', 'total')],
  'edits inside flagged spans': [shop, edited.replace('    by:', '    weight: order.weight,\n    by:')],
  'comments, then a move': [shop, commented, { 'b.ts': commented.split('\n\n')[1], 'a.ts': total + refund }],
  'small edits, then a rename': [
    shop,
    edited,
    rename(edited, 'label'),
    rename(edited, 'label', 'receipt'),
    { 'b.ts': rename(edited, 'label', 'receipt') },
  ],
  'a renamed function, later moved': [
    shop,
    rename(shop, 'ship'),
    { 'a.ts': total + refund, 'b.ts': rename(ship, 'ship') },
  ],
  'a reorder, then a reformat': [
    shop,
    refund + ship + total,
    await pretty(refund + ship + total, { printWidth: 50 }),
  ],
};

describe.each(Object.entries(CHECKERS))('%s', (_, checker) => {
  test.each(Object.entries(REFACTORS))('passes %s', (_, states) => expectToPass(checker, states));

  test.each(Object.entries(QUIET))('changes no byte for %s', (_, states) => {
    const [{ results, previous }] = follow(checker, states);
    expect(results).toBe(previous);
  });

  // With swaps forbidden this can fail: some rows have nothing left but their flagged text.
  test('passes edits, renamed variables and a renamed function, one after another', () => {
    const last = rename(edited, 'label', 'ship');
    const runs = follow(checker, [shop, edited, rename(edited, 'label'), last, { 'b.ts': last }]);
    expect(runs.flatMap(({ blamed }) => blamed)).toEqual([]);
  });

  test('changes no byte when the tool rewords its messages', () => {
    const { results } = run('', checker, shop);
    const reworded = (source) => checker(source).map((it) => ({ ...it, message: 'Other words.' }));
    expect(run(results, reworded, shop, { forbidSwaps: true })).toMatchObject({ blamed: [], results });
  });
});

const [hack, any, debug] = [matches('HACK'), nodes('AnyKeyword'), matches('debugger')];
const fn = (name, body) => `export function ${name}() {\n  ${body.replaceAll('\n', '\n  ')}\n}\n`;

test.each([
  ['a lone line under a new one', debug, 'debugger;\nstop();\n', 'start();\ndebugger;\nstop();\n'],
  ['a lone comment in a renamed file', hack, '// HACK\n', { 'b.ts': '// HACK\n' }],
  [
    'a lone comment in a renamed, edited file',
    hack,
    '// HACK\nrun();\n',
    { 'b.ts': 'load();\n// HACK\nrun();\n' },
  ],
  [
    'a lone statement in a renamed folder',
    debug,
    { 'x/a.ts': 'debugger;' },
    { 'y/a.ts': 'go();\ndebugger;' },
  ],
  ['a renamed one-line file', any, 'let a: any;\n', { 'b.ts': 'let a: any;\n' }],
  ['a renamed lone variable', lint(), 'const a = 1;\n', 'const b = 1;\n'],
  ['a renamed var', lint(), 'export var count = 1;\n', 'export var amount = 1;\n'],
  ['a renamed parameter', typeErrors, 'function f(x) { return x; }', 'function f(value) { return value; }'],
  [
    'both sides of == renamed',
    lint(),
    'export const f = (a, b) => a == b;',
    'export const f = (x, y) => x == y;',
  ],
  ['a renamed cast', nodes('AsExpression'), 'use(a as any);', 'use(b as any);'],
  ['a changed log text', lint(), fn('f', "console.log('one');"), fn('f', "console.log('two');")],
  ['lines on both sides', debug, fn('f', 'debugger;'), fn('f', 'open();\ndebugger;\nclose();')],
  [
    'code wrapped in a block',
    debug,
    fn('f', 'open();\ndebugger;'),
    fn('f', 'try {\nopen();\ndebugger;\n} finally {}'),
  ],
  [
    'a tiny function moved',
    debug,
    fn('one', 'debugger;') + fn('two', 'debugger;'),
    { 'a.ts': fn('one', 'debugger;'), 'b.ts': fn('two', 'debugger;') },
  ],
  [
    'a tiny function moved and exported',
    any,
    { 'a.ts': 'function id(x: any) {\n  return x;\n}\nid(1);\n', 'b.ts': clean },
    {
      'a.ts': "import { id } from './b';\nid(1);\n",
      'b.ts': `${clean}export function id(x: any) {\n  return x;\n}\n`,
    },
  ],
  [
    'a function moved with the comment above it',
    hack,
    `${clean}// HACK\n${fn('one', 'go();')}`,
    { 'a.ts': clean, 'b.ts': `// HACK\n${fn('one', 'go();')}` },
  ],
  [
    'an edited function, later moved',
    debug,
    fn('one', 'open();\ndebugger;\nclose();'),
    fn('one', 'open();\nlock();\ndebugger;\nclose();'),
    fn('one', 'open();\nlock();\ndebugger;\nunlock();\nclose();'),
    { 'a.ts': clean, 'b.ts': fn('one', 'open();\nlock();\ndebugger;\nunlock();\nclose();') },
  ],
  [
    'lines on both sides, then a renamed variable',
    lint({ 'no-unused-vars': 2 }),
    fn('f', 'open();\nconst stale = load();\nclose();'),
    fn('f', 'open();\nlock();\nconst stale = load();\nunlock();\nclose();'),
    fn('f', 'open();\nlock();\nconst other = load();\nunlock();\nclose();'),
  ],
  [
    'a renamed function with lines on both sides, later moved',
    debug,
    fn('one', 'open(file);\ndebugger;\nclose(file);'),
    fn('two', 'open(file);\nlock();\ndebugger;\nunlock();\nclose(file);'),
    { 'a.ts': clean, 'b.ts': fn('two', 'open(file);\nlock();\ndebugger;\nunlock();\nclose(file);') },
  ],
  [
    'a long function with a new body',
    lint(),
    fn('long', 'a();\nb();\nc();\nd();\ne();'),
    fn('long', 'if (p) q();\nr(1);\nreturn [\n  s,\n];'),
  ],
  [
    'a long anonymous function with a new first line',
    lint(),
    'run(() => {\n  a();\n  b();\n  c();\n  d();\n  e();\n});',
    'run(() => {\n  if (z) return;\n  a();\n  b();\n  c();\n  d();\n  e();\n});',
  ],
])('passes %s', (_, checker, ...states) => expectToPass(checker, states));

const lookUp = 'export function id(user) {\n  return (user as any).id;\n}\n';

test.each([
  [
    'a nested function',
    'function outer() {\n  open();\n  function id(user) {\n    return (user as any).id;\n  }\n}\n',
    'function outer() {\n  open();\n}\n',
  ],
  [
    'a method',
    'const api = {\n  size: 1,\n  id(user) {\n    return (user as any).id;\n  },\n};\n',
    'const api = {\n  size: 1,\n};\n',
  ],
])('%s may become a function in another file', (_, before, after) => {
  expect(follow(matches('as any'), [before, { 'a.ts': after, 'b.ts': lookUp }])[0]).toMatchObject({
    blamed: [],
    fixed: 0,
  });
});

test('a file may be renamed after its function was, and the line above its issue edited', () => {
  const code = (name, first) =>
    `export function ${name}(user) {\n  ${first};\n  return (user as any).id;\n}\n`;
  const runs = follow(matches('as any'), [
    code('find', 'open()'),
    code('load', 'check(1)'),
    { 'b.ts': code('load', 'check(1)') },
  ]);
  expect(runs.flatMap(({ blamed }) => blamed)).toEqual([]);
});

test('follows a file that is too long through a rename, wherever it then passes its limit', () => {
  const tooLong = lint({ 'max-lines': [2, 12] });
  const body = (word, count) =>
    Array.from(
      { length: count },
      (_, at) =>
        `export function ${word}${at}(${word}In${at}) {\n  return ${word}Of${at}(${word}In${at});\n}\n`,
    ).join('');
  const blamedWith = (before, after) =>
    follow(tooLong, [{ 'cart.ts': before }, { 'basket.ts': after }])[0].blamed;
  for (const lines of [1, 2, 3, 4, 11]) {
    const commented = '// About it\n'.repeat(lines) + body('price', 8);
    expect(blamedWith(commented, body('price', 8))).toEqual([]);
    expect(blamedWith(body('price', 8), commented)).toEqual([]);
  }
  // The limit falls inside the comment that is lost.
  expect(
    blamedWith(`${body('price', 4)}// About\n// it\n${body('tax', 4)}`, body('price', 4) + body('tax', 4)),
  ).toEqual([]);
  for (const length of [22, 23, 24, 25]) {
    const unrelated = Array.from({ length }, (_, at) => `register(entry${at});\n`).join('');
    expect(blamedWith(body('price', 8), unrelated)).toHaveLength(1);
  }
});
