import {
  BettererError,
  code__,
  diff__,
  diffStrings__,
  invariantΔ,
  isBettererError,
  log__,
} from '@betterest/compat';
import { expect, test } from 'vitest';

test('code__ frames a span as Betterer does', () => {
  const info = { message: 'm', filePath: '/x/a.ts', fileText: 'a\nbcd\ne', line: 1, column: 1, length: 2 };
  expect(code__(info)).toBe('\n  /x/a.ts\n  1 | a\n> 2 | bcd\n    |  ^^ m\n  3 | e\n');
});

test.each([
  ['a\nb', 'a\nc', ['  a', '- b', '+ c']],
  ['a\nc', 'a\nb\nc', ['  a', '+ b', '  c']],
  ['a\nb\nc', 'c', ['- a', '- b', '  c']],
  ['a\nb', 'b\na', ['- a', '  b', '+ a']],
])('diffStrings__ of %j and %j', (expected, result, lines) => {
  expect(diffStrings__(expected, result).split('\n')).toEqual(['- Expected', '+ Received', '', ...lines]);
});

test('diff__ compares values', () => {
  expect(diff__(5, 4, { bAnnotation: 'Result' })).toBe('- Expected\n+ Result\n\n- 5\n+ 4');
});

test('log__ calls the method that each log names', async () => {
  const calls = [];
  const logger = {
    warn: (text) => calls.push(`warn ${text}`),
    code: ({ line }) => calls.push(`code ${line}`),
  };
  await log__([{ warn: 'first' }, { code: { line: 3 } }], logger);
  expect(calls).toEqual(['warn first', 'code 3']);
});

test('errors carry their details, and can be told from others', () => {
  expect(new BettererError('Broke.', 'Because.').details).toEqual(['Because.']);
  expect([new BettererError(''), new Error(''), null].map(isBettererError)).toEqual([true, false, false]);
  expect(() => invariantΔ(0, 'Not so.', { at: 1 })).toThrow(
    expect.objectContaining({ details: ['{"at":1}'] }),
  );
});
