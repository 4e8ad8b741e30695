import type { TestSummary } from '@betterest/core';
import { listSome, plural, relativePath } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import { shellWord } from './terminal/style.js';

/** A line for each cause of a test's rows that stay unmeasured. `folder` is where its paths start. */
export function describeUnmeasured({ notMeasured }: TestSummary, folder: string): string[] {
  const kept = notMeasured.filter(({ isDropped }) => !isDropped);
  const some = (names: string[]): string => listSome([...new Set(names)].sort());
  return [...groupBy(kept, ({ cause }) => cause)].map(([cause, rows]) => {
    const rules = some(rows.flatMap(({ rule }) => rule || []));
    const files = some(rows.map(({ path }) => relativePath(folder, path)));
    return `Not measured, so still recorded: ${plural(rows.length, 'issue')}${rules && ` of ${rules}`} in ${files}. ${cause}`;
  });
}

export function dropCommand({ name }: TestSummary): string {
  return `betterer --drop-unmeasured -f ${shellWord(name)}`;
}
