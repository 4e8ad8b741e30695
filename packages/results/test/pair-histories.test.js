// Kinds of change that replaying real commits brought up.
import { describe, expect, test } from 'vitest';
import { lint, matches, nodes } from './pairing/checkers.js';
import { asReleased, follow, marked, run } from './pairing/ratchet.js';

const [casts, nonNull] = [nodes('AsExpression'), nodes('NonNullExpression')];
const fn = (name, ...lines) => `export function ${name}(cart) {\n  ${lines.join('\n  ')}\n}\n`;
const blamedIn = (...given) => follow(...given).flatMap(({ blamed }) => blamed);

describe.each([
  ['a comment', matches('@ts-expect-error')],
  ['a cast', casts],
])('%s in an object that is extracted, with small edits', (_, checker) => {
  const store = `export const store = {
  read() {
    // @ts-expect-error -- no types
    return globalThis.cart
  },

  clear() {
    // @ts-expect-error -- no types
    const cart = globalThis.cart as Cart

    if (!cart) return
    cart.items = []
  },
}
`;
  const base = store
    .replace('store', 'baseStore')
    .replace('read()', 'read(): Cart')
    .replace('clear()', 'clear(): void');

  test('passes, though the old names stay behind', () => {
    const wrapper = `import { baseStore } from './base'

export const store = {
  read() {
    return baseStore.read()
  },

  clear() {
    baseStore.clear()
  },
}
`;
    for (const forbidSwaps of [false, true]) {
      const states = [{ 'index.ts': store }, { 'index.ts': wrapper, 'base.ts': base }];
      expect(follow(checker, states, { forbidSwaps })[0]).toMatchObject({ blamed: [], fixed: 0 });
    }
  });

  test('fails when it is copied, and the original is fixed', () => {
    const fixed = store.replace(/.*@ts-expect-error.*\n| as Cart/g, '');
    expect(blamedIn(checker, [{ 'index.ts': store }, { 'index.ts': fixed, 'base.ts': base }])).not.toEqual(
      [],
    );
  });
});

const work = [
  'const rows = load(cart.id, cart.owner);',
  'const first = rows.at(0) as Row;',
  'save(first, rows.length);',
];
const component = (name) =>
  `const ${name} = forwardRef((props, ref) => {\n  const { open, side } = use${name}(props);\n  return draw(open, side, ref);\n}) as ${name}Type;\n`;

test.each([
  [
    'statements extracted from a function that stays',
    fn('checkOut', 'open();', ...work, 'close();'),
    { 'a.ts': fn('checkOut', 'open();', 'store(cart);', 'close();'), 'b.ts': fn('store', ...work) },
  ],
  ['a flagged declaration under a new name', component('Tab'), component('Trigger')],
  [
    'a cast that is wrapped in more code',
    fn('show', 'open(cart.id);', 'const child = Children.only(children) as Element;', 'draw(child, cart);'),
    fn(
      'show',
      'open(cart.id, 1);',
      'const child = (lazy ? children() : Children.only(children)) as Element;',
      'redraw(child, cart);',
    ),
  ],
  [
    'a file in a new style of name, after edits on both sides',
    { 'Cart.test.js': 'open();\npress(key as Key);\nclose();\n' },
    {
      'Cart.test.js': 'lock(a, b, c, d, e, f, g, h, i, j);\npress(key as Key);\nfree(k, l, m, n, o, p, q);\n',
    },
    {
      'cart.test.ts': 'lock(a, b, c, d, e, f, g, h, i, j);\npress(key as Key);\nfree(k, l, m, n, o, p, q);\n',
    },
  ],
])('passes %s', (_, ...states) => expect(blamedIn(casts, states)).toEqual([]));

test('of twins with the same surroundings, blames the one in the new block', () => {
  const spec = (name, mark = '') =>
    `  it('${name}', () => {\n    const trigger = screen.getByText(label, options, more, others);\n${mark}    press(document.activeElement!);\n    expect(trigger, label, options, more, others).toHaveFocus();\n  });\n`;
  const suite = (...specs) => `describe('keys', () => {\n${specs.join('')}});\n`;
  const after = suite(spec('wraps', '»'), spec('moves'), spec('stops'));
  expect(blamedIn(nonNull, [suite(spec('moves'), spec('stops')), after])).toEqual(marked(after));
});

test('follows a file to another folder when only the code on one side of its issues is left', () => {
  const bench = (caught) =>
    `suite.add('bad', () => {\n  try {\n    schema.parse(input, options);\n  } catch (${caught}) {}\n}).on('cycle', report);\n`;
  const states = [{ 'src/bench.ts': bench('e') }, { 'lib/v3/bench.ts': bench('_e: any') }];
  expect(blamedIn(lint({ 'no-unused-vars': 2 }), states)).toEqual([]);
});

test('a line added to a list of like lines is the one blamed', () => {
  const list = (...lines) => `${lines.join('\n')}\nfinish(locale, options);\n`;
  const logs = ['a', 'b', 'c', 'd', 'e'].map((name) => `console.log(${name}.string().parse('Hello'));`);
  const after = list(...logs.slice(0, -1), `»${logs.at(-1)}`);
  expect(blamedIn(lint({ 'no-console': 2 }), [list(...logs.slice(0, -1)), after])).toEqual(marked(after));
});

test('a copied method is blamed, though the original has been edited too', () => {
  const method = (header, work, mark = '') =>
    `  ${header} {\n    ${work};\n${mark}    return all as Values;\n  },\n`;
  const object = (...methods) => `export const enums = {\n${methods.join('')}};\n`;
  const work = 'fill(all, list, a, b, c, d)';
  const before = object(method('lower()', 'sort(p, q, r, s, t, u)'), '  size: 1,\n');
  const after = object(
    method('upper(): Values', work, '»'),
    '  a,\n',
    method('lower(): Values', work),
    '  b,\n',
  );
  expect(blamedIn(casts, [before, after])).toEqual(marked(after));
});

test('of many rewritten issues with one text, each stays with its own declaration', () => {
  const names = Array.from({ length: 20 }, (_, index) => `parse${index}`);
  const before = names.map((name) => fn(name, `let ${name}Old: any = a${name}(b${name});`));
  const edited = names.map((name) => fn(name, `use(c, d, e, f, g, h, i, [j, k] as any[]);`));
  const after = `»type Added = any;\n${edited.join('')}`;
  expect(blamedIn(nodes('AnyKeyword'), [before.join(''), after])).toEqual(marked(after));
});

describe.each([
  ['a cast', casts],
  ['a comment', matches('@ts-ignore')],
])('%s in short methods that move and gain return types', (_, checker) => {
  const methods = {
    get: 'return this.items.get(key as Key);',
    has: 'return !!lookUp(table as Map, key);',
  };
  const type = (name, body, returns = '') =>
    `export const ${name} = {\n${Object.entries(methods)
      .map(([method, code]) => `  ${method}(key)${returns} {\n    ${body(method, code)}\n  },\n`)
      .join('\n')}}\n`;
  const flagged = (_, code) => `// @ts-ignore\n    ${code}`;
  const blamedWith = (body) =>
    blamedIn(checker, [
      { 'cache.ts': type('Cache', flagged) },
      { 'cache.ts': type('Cache', body), 'store.ts': type('Store', flagged, ': Value') },
    ]);

  test('passes when the old methods call them', () => {
    expect(blamedWith((method) => `return this.store.${method}(key);`)).toEqual([]);
  });

  test.each([
    [
      'their headers are wrapped',
      type('Store', flagged, ': Value').replaceAll('(key)', '(\n    key,\n  )'),
      'store.',
    ],
    [
      'they become functions',
      Object.entries(methods)
        .map(([name, code]) => `export function ${name}(self, key): Value {\n    ${flagged(name, code)}\n}\n`)
        .join(''),
      '',
    ],
  ])('passes too when %s, unless the old ones are only fixed', (_, store, receiver) => {
    const blamed = (body) =>
      blamedIn(checker, [
        { 'cache.ts': type('Cache', flagged) },
        { 'cache.ts': type('Cache', body), 'store.ts': store },
      ]);
    expect(blamed((method) => `return ${receiver}${method}(key);`)).toEqual([]);
    expect(blamed((_, code) => code.replace(/ as \w+/, ''))).toHaveLength(2);
  });

  test('fails when the old methods are only fixed', () => {
    expect(blamedWith((_, code) => code.replace(/ as \w+/, ''))).toHaveLength(2);
  });
});

test.each([
  [
    'a long comment whose file is replaced by one beside it',
    matches('TODO'),
    {
      'page.ts': fn(
        'submit',
        'open(cart);',
        '// TODO: Handle errors when the provider does not answer',
        'send();',
      ),
    },
    {
      'server.ts': fn(
        'get',
        'const url = read();',
        '// TODO: Handle errors when the provider does not answer',
        'go(url);',
      ),
    },
  ],
  [
    'a cast that is wrapped, in a renamed function',
    casts,
    fn('unwrap', 'check(cart.error, cart.status);', 'return response.data as Body[200];'),
    fn(
      'handle',
      'check(cart.error, cart.status);',
      'return parse(typeof response.data === text ? response.data : JSON.stringify(response.data)) as Body[200];',
    ),
  ],
  [
    'an argument that is rewritten between its neighbours',
    casts,
    fn(
      'show',
      'portal(',
      '  render(cart.slot, cart.provider, content),',
      '  fragmentRef.current as any',
      ');',
    ),
    fn('show', 'portal(', '  render(cart.slot, cart.provider, content) || null,', '  fragment as any', ');'),
  ],
])('follows %s', (_, checker, ...states) => {
  expect(blamedIn(checker, states)).toEqual([]);
});

test.each([
  { flagged: "'notifier'", blamed: [] },
  { flagged: '(?<=import )notifier', blamed: ['cli.ts:2'] },
  { flagged: 'import notifier.*', blamed: ['cli.ts:2'] },
])('an import that moves among others, flagged at $flagged, blames $blamed', ({ flagged, blamed }) => {
  const imports = (...names) => names.map((name) => `import ${name} from '${name}';\n`).join('');
  const states = [
    { 'index.ts': imports('path', 'notifier', 'url') },
    { 'index.ts': imports('path', 'url'), 'cli.ts': imports('commander', 'notifier', 'open') },
  ];
  expect(blamedIn(matches(flagged), states)).toEqual(blamed);
});

test('with swaps forbidden, a similar line in the method next door is new', () => {
  const timers = (inSet, inClear) =>
    `const timers = {\n  set(handler) {\n    const { delegate } = timers;\n${inSet}    return delegate.start(handler);\n  },\n  clear(handle) {\n    const { delegate } = timers;\n    return (delegate.stop || stop)(handle${inClear});\n  },\n  delegate: undefined,\n};\n`;
  const after = timers('»    (delegate.halt || halt)(handle as any);\n', '');
  expect(blamedIn(matches('as any'), [timers('', ' as any'), after], { forbidSwaps: true })).toEqual(
    marked(after),
  );
});

describe('the record', () => {
  const logs = lint({ 'no-console': 2 });
  const logging = (...lines) => fn('pay', 'open(cart.id, cart.owner);', ...lines, 'close(cart.items);');
  const [first, edited] = ["console.log('paying', cart.total);", "console.log('paying', cart.total, tax);"];

  test('stays as it is after a small edit on the line of an issue', () => {
    const [{ results, previous }] = follow(logs, [logging(first), logging(edited)]);
    expect(results).toBe(previous);
  });

  test('catches up when the file has a fix to record', () => {
    const other = fn('other', 'console.warn(cart);');
    const runs = follow(logs, [logging(first) + other, logging(edited) + other, logging(edited)]);
    expect(runs.at(-1).results).toBe(run('', logs, logging(edited)).results);
  });

  test('from the first release pairs, and keeps its bytes', () => {
    const released = asReleased(run('', logs, logging(first)).results);
    expect(released).not.toContain('+');
    expect(run(released, logs, logging('go();', first))).toMatchObject({ blamed: [], results: released });
  });
});
