import { expect, test } from 'vitest';
import { formats } from '../../src/formats/index.js';
import { result, summary } from './summaries.js';

test.each([...formats])('%s says that the record could not be written', (_, format) => {
  const failure = { code: 'RESULTS_UNWRITABLE', message: 'The disk is full.' };
  expect(format(summary([result()], { failure, exitCode: 2 }))).toContain('The disk is full.');
});
