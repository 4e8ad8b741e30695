import type { LoadedTest, Measured, Outcome, RecordFile, RunListener, RunRequest } from '@betterest/core';
import { remember, toFailure, traitsOf, type PathTest } from '@betterest/kit';
import { append, type FoundIssue } from '@betterest/results';
import type { TreeRunner } from '../tree/tree-runner.js';
import { offersFixes, withOffers, type Fixable } from './offered-fixes.js';
import type { Found, Rewrite } from './rewrite.js';

/** Whose fixes are wanted. */
export interface Choice {
  tests: LoadedTest[];
  /** None stands for all. */
  rules: readonly string[];
  onlyNew: boolean;
}

type IssueTest = (test: string, path: string, issue: FoundIssue) => boolean;

/** Measures rewrites as edits to a tree, so that nothing unverified ever reaches a real file. */
export class TrialRunner {
  private fixers: LoadedTest[];
  private readonly haveFixes = new Set<string>();

  constructor(
    readonly tree: TreeRunner,
    readonly record: RecordFile,
    private readonly choice: Choice,
    private readonly onProgress: RunListener['onProgress'],
  ) {
    this.fixers = choice.tests;
  }

  /** Runs all the tests on the project as it would be with these rewrites. */
  run(
    rewrites: readonly Rewrite[],
    request: Partial<RunRequest> = {},
    listener?: RunListener,
  ): Promise<Outcome> {
    this.show(rewrites);
    const whole: RunRequest = { mode: 'start', record: this.record, ...request };
    return this.tree.run(whole, listener ?? { onProgress: this.onProgress });
  }

  /** As `find`, before any fix. Fixes are not cached, so only the files in which a run found issues are asked. */
  async findFirst({ measured }: Outcome, isWanted: PathTest): Promise<Found> {
    const isChosen = await this.chosenIssues([]);
    const pathsOf = ({ name, definition }: LoadedTest): string[] => {
      const marksFixes = definition?.kind === 'issues' && traitsOf(definition.adapter).marksFixes;
      return [...chosenIn(name, measured.get(name), isWanted, isChosen)]
        .filter(([, issues]) => !marksFixes || issues.some(({ hasFix }) => hasFix))
        .map(([path]) => path);
    };
    const paths = new Set(this.fixers.flatMap(pathsOf));
    const tests = this.fixers;
    this.fixers = tests.filter((test) => pathsOf(test).length > 0);
    const found = await this.find([], (path) => paths.has(path));
    // A tool that has no fixes need not check the whole project on every pass.
    this.fixers = tests.filter(
      ({ name, definition }) =>
        this.haveFixes.has(name) || (definition?.kind === 'issues' && definition.adapter.scope === 'file'),
    );
    return found;
  }

  /** The chosen issues in the wanted files, with their fixes. */
  async find(rewrites: readonly Rewrite[], isWanted: PathTest): Promise<Found> {
    const isChosen = await this.chosenIssues(rewrites);
    this.show(rewrites);
    const found: Found = { issues: new Map(), unparsable: new Set() };
    const measured = await this.measure(isWanted);
    for (const test of this.fixers) {
      const { name } = test;
      const result = measured.get(name);
      if (result?.kind === 'failed') return { ...found, failed: { test: name, failure: result.failure } };
      for (const [path, { incomplete }] of result?.kind === 'issues' ? result.files : [])
        if (incomplete && isWanted(path)) found.unparsable.add(path);
      try {
        for (const [path, issues] of await this.offered(test, chosenIn(name, result, isWanted, isChosen))) {
          const byRule = remember(found.issues, path, () => new Map());
          if (issues.some(({ fix }) => fix)) this.haveFixes.add(name);
          for (const issue of issues) append(byRule, JSON.stringify([name, issue.rule]), issue);
        }
      } catch (error) {
        return { ...found, failed: { test: name, failure: toFailure(error) } };
      }
    }
    return found;
  }

  private async measure(isWanted: PathTest): Promise<Map<string, Measured>> {
    const common = { record: this.record.results, onProgress: this.onProgress, staysNarrow: true };
    const measure = (fixing: boolean): Promise<Map<string, Measured>> =>
      this.tree.measure(
        { ...common, fixing, tests: this.fixers.filter((it) => offersFixes(it) !== fixing) },
        isWanted,
      );
    return new Map([...(await measure(true)), ...(await measure(false))]);
  }

  private async offered(test: LoadedTest, issues: Map<string, FoundIssue[]>): Promise<[string, Fixable[]][]> {
    const { mirror, settings } = this.tree;
    const copies = new Map([...issues].map(([path, all]) => [mirror.pathOf(path), all]));
    const seen = new Set<string>();
    const progress = (path: string): void =>
      this.onProgress?.({
        tests: [`the fixes of ${test.name}`],
        done: seen.add(path).size - 1,
        total: issues.size,
      });
    return [...(await withOffers(test, copies, settings, progress))].map(([path, all]) => [
      mirror.toReal(path),
      all,
    ]);
  }

  /** Fixes move the code, so only a run can tell which issues are still the new ones. */
  private async chosenIssues(rewrites: readonly Rewrite[]): Promise<IssueTest> {
    const { rules, onlyNew } = this.choice;
    const keyOf = (test: string, path: string, { rule, line, column }: FoundIssue): string =>
      JSON.stringify([test, path, rule, line, column]);
    const tests = onlyNew ? (await this.run(rewrites)).summary.tests : [];
    const added = new Set(tests.flatMap(({ name, added }) => added.map((it) => keyOf(name, it.path, it))));
    return (test, path, issue) =>
      (rules.length === 0 || rules.includes(issue.rule)) && (!onlyNew || added.has(keyOf(test, path, issue)));
  }

  private show(rewrites: readonly Rewrite[]): void {
    this.tree.edit(
      new Map(rewrites.filter(({ fixes }) => fixes > 0).map(({ path, bytes }) => [path, bytes])),
    );
  }
}

function chosenIn(
  test: string,
  result: Measured | undefined,
  isWanted: PathTest,
  isChosen: IssueTest,
): Map<string, FoundIssue[]> {
  const files = [...(result?.kind === 'issues' ? result.files : [])].filter(([path]) => isWanted(path));
  const chosen = files.map(
    ([path, { issues }]) => [path, issues.filter((it) => isChosen(test, path, it))] as const,
  );
  return new Map(chosen.filter(([, issues]) => issues.length > 0));
}
