import { expect, test } from 'vitest';
import { wordingOf } from '../src/breakdown.js';

test.each([
  [["No 'a' in 'B'.", "No 'a' in 'B'.", "No 'c' in 'D'."], "No '…' in '…'."],
  [['Rare.', 'Rare.', 'Got 1.', 'Got 2.', 'Got 3.'], 'Got ….'],
  [["Don't call 'eval'.\nWhy.", "Don't call 'eval'.\nWhy."], "Don't call 'eval'."],
])("a rule's wording leaves out what varies in %j", (messages, wording) => {
  const issues = messages.map((message) => ({ test: 'lint', rule: 'rule', message }));
  expect(wordingOf(issues, 'rule')).toBe(wording);
});
