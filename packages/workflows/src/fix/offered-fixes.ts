import { toolContext, unitsOf, type LoadedTest, type Settings } from '@betterest/core';
import { DiskView, type FixOffer } from '@betterest/kit';
import { groupBy, type FoundIssue } from '@betterest/results';

export type Fixable = Omit<FoundIssue, 'fix'> & FixOffer;

/** Whether its fixes are asked for, issue by issue. Other tests give theirs with their findings. */
export function offersFixes({ definition }: LoadedTest): boolean {
  return definition?.kind === 'issues' && definition.adapter.fixes !== undefined;
}

/** These issues, by path, with what the test's adapter offers for each. */
export async function withOffers(
  { name, root, definition }: LoadedTest,
  issues: ReadonlyMap<string, Fixable[]>,
  settings: Settings,
  progress: (path: string) => void = () => undefined,
): Promise<Map<string, Fixable[]>> {
  const fixable = new Map<string, Fixable[]>(issues);
  if (definition?.kind !== 'issues' || !definition.adapter.fixes || issues.size === 0) return fixable;
  // As in watch mode, since more passes or edits follow.
  const context = toolContext({ settings, disk: new DiskView(), format: 'v3', policy: { mode: 'watch' } });
  for (const [unit, files] of await unitsOf({ name, root, definition }, [...issues.keys()])) {
    const asked = files.flatMap((path) => (issues.get(path) ?? []).map((issue) => ({ ...issue, path })));
    const places = asked.map((it) => ({ ...it, line: it.line - 1, column: it.column - 1 }));
    const part = { ...unit, options: definition.options, files };
    const offers = await definition.adapter.fixes(places, part, { ...context, progress });
    const offered = asked.map((issue, index) => ({ ...issue, ...offers[index] }));
    for (const [path, some] of groupBy(offered, (it) => it.path)) fixable.set(path, some);
  }
  return fixable;
}
