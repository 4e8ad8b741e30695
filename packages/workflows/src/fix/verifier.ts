import type { Outcome, TestSummary } from '@betterest/core';
import { relativePath } from '@betterest/kit';
import { halves, replaceRewrites, type Rewrite, type Refusals } from './rewrite.js';
import type { TrialRunner } from './trial-runner.js';

interface Harm {
  reason: string;
  path?: string;
  /** Nothing but the text of that file can have caused it. */
  isLocal?: boolean;
}

/** Lets through only rewrites that make no test worse than it was before any fix. */
export class Verifier {
  /** The `baseline` records the project as it is, so that issues which are new already are not blamed on a fix. */
  constructor(
    private readonly trials: TrialRunner,
    private readonly refusals: Refusals,
    private readonly baseline: Outcome,
  ) {}

  /** Adds the harmless candidates to rewrites that are already verified, and refuses the rest. */
  async admit(verified: Rewrite[], candidates: Rewrite[]): Promise<Rewrite[]> {
    if (candidates.length === 0) return verified;
    const together = replaceRewrites(verified, candidates);
    const { record, next } = this.baseline;
    const outcome = await this.trials.run(together, { record: { ...record, results: next } });
    const harms = outcome.summary.tests.flatMap((test) => harmsIn(test, outcome));
    if (!harms[0]) return together;

    const local = new Map(harms.toReversed().flatMap((harm) => (harm.isLocal ? [[harm.path, harm]] : [])));
    for (const { path } of candidates) {
      const harm = local.get(path) ?? (candidates.length === 1 ? harms[0] : undefined);
      if (harm) this.refusals.set(path, harm.reason);
    }
    const rest = candidates.filter(({ path }) => !this.refusals.has(path));
    if (rest.length < candidates.length) return this.admit(verified, rest);

    // An issue is most often caused by its own file, but only trying shows.
    const harmed = new Set(harms.map(({ path }) => path));
    const groups = [false, true].map((isHarmed) => rest.filter(({ path }) => harmed.has(path) === isHarmed));
    for (const group of groups.every(({ length }) => length > 0) ? groups : halves(rest))
      verified = await this.admit(verified, group);
    return verified;
  }
}

/** How a test is worse off in this run. */
export function harmsIn(
  { name, status, added, failure }: TestSummary,
  { measured, summary }: Outcome,
): Harm[] {
  if (failure) return [{ reason: `"${name}" could not be measured: ${failure.message}` }];
  const result = measured.get(name);
  const issues = result?.kind === 'issues' ? result : undefined;
  // A test's own constraint may forgive new issues, but not a broken file.
  const harms = added
    .filter(({ path }) => status === 'worse' || issues?.files.get(path)?.incomplete)
    .map(({ path, line, column, message }) => ({
      path,
      reason: `"${name}" would get worse at ${relativePath(summary.cwd, path)}:${line}:${column}: ${message}`,
      isLocal: issues?.crossFile === false,
    }));
  return harms.length === 0 && status === 'worse' ? [{ reason: `"${name}" would get worse.` }] : harms;
}
