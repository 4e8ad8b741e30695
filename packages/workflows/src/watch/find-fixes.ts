import type { Outcome, Runner } from '@betterest/core';
import { DiskView } from '@betterest/kit';
import { offersFixes, withOffers, type Fixable } from '../fix/offered-fixes.js';

/** A file's issues with their fixes, by test. */
export async function findFixes(
  runner: Runner,
  last: Outcome,
  path: string,
): Promise<Map<string, Fixable[]>> {
  const issuesIn = (measured: Outcome['measured'], test: string): Fixable[] => {
    const result = measured.get(test);
    return (result?.kind === 'issues' && result.files.get(path)?.issues) || [];
  };
  const flagging = runner.config.tests.filter(({ name }) => issuesIn(last.measured, name).length > 0);
  const tests = flagging.filter(
    ({ definition }) => definition?.kind === 'issues' && definition.adapter.scope === 'file',
  );
  const measured = await runner.measurer.measure({
    tests,
    record: last.record.results,
    disk: new DiskView(),
    narrow: () => (other) => other === path,
    staysNarrow: true,
    fixing: true,
  });
  const fixes = new Map(tests.map(({ name }) => [name, issuesIn(measured, name)]));
  for (const test of flagging.filter(offersFixes)) {
    const issues = new Map([[path, issuesIn(last.measured, test.name)]]);
    fixes.set(test.name, (await withOffers(test, issues, runner.settings)).get(path) ?? []);
  }
  return fixes;
}
