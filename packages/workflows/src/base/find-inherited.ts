import { dirname } from 'node:path';
import { compareIssues, type Inherited, type LoadedTest, type ReportedIssue } from '@betterest/core';
import type { RunSummary } from '@betterest/core';
import { absolutePath } from '@betterest/kit';
import { codecs, groupBy, pairIssues } from '@betterest/results';
import type { Branch } from '../guard/branch.js';
import { matcher } from '../guard/hidden-issues.js';
import { configsOf, tellsAll } from '../guard/yardstick.js';

type Suspect = Omit<Inherited, 'cause'>;

const INSTALL_RECORD = /\/(package(-lock)?\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lock)$/;
const DEPENDENCY_LINE = /^.*\d+\.\d+.*?(?=,?\r?$)/gm;

/** The issues that make this run fail. */
export function suspectsOf({ tests, base }: RunSummary): Suspect[] {
  return tests.flatMap((test) => {
    const unexplained = base?.loosened.filter((it) => it.test === test.name && it.reason === undefined) ?? [];
    const recorded = unexplained.length > 0 ? [...test.existing, ...test.accepted] : [];
    return [
      ...(test.status === 'worse' ? test.added : []),
      ...recorded.filter(matcher(unexplained.flatMap(({ issue }) => issue ?? []))),
    ].map((issue) => ({ test: test.name, issue }));
  });
}

/** Those that the base's own code has too: by its own yardstick with today's tools, or else by the branch's. */
export async function findInherited(suspects: Suspect[], branch: Branch): Promise<Inherited[]> {
  const { changes, yardstick } = branch;
  const hasMoves = [...changes.atBase.keys()].some((path) => !changes.has(path));
  const possible = suspects.filter(({ issue }) => hasMoves || changes.atBase.get(issue.path) !== null);
  const old = await presentInBaseCode(possible, 'base', branch);
  const isReached = ({ test }: Suspect): boolean =>
    yardstick.ofConfig.length + yardstick.ofTool(test).length > 0;
  const rest = possible.filter((suspect) => !old.includes(suspect) && isReached(suspect));
  return [
    ...old.map((it): Inherited => ({ ...it, cause: isUpgraded(it.test, branch) ? 'tools' : 'base' })),
    ...(await presentInBaseCode(rest, 'branch', branch)).map((it): Inherited => ({ ...it, cause: 'config' })),
  ];
}

async function presentInBaseCode(
  suspects: Suspect[],
  side: 'base' | 'branch',
  branch: Branch,
): Promise<Suspect[]> {
  if (suspects.length === 0) return [];
  const { base, changes, yardstick, context } = branch;
  const byTest = groupBy(suspects, ({ test }) => test);
  const paths = new Set(suspects.map(({ issue }) => issue.path));
  const overlay = new Map(
    [...changes.atBase].filter(([path]) => side === 'base' || !yardstick.atBase.has(path)),
  );
  const folder = dirname(context.settings.resultsPath);
  const found = branch.runWith(side, overlay, async (runner) => {
    const tests = runner.tests.filter(({ name }) => byTest.has(name));
    const measured = await runner.measure(
      { tests, record: base.results },
      (path) => paths.has(path) || overlay.has(path),
    );
    return tests.flatMap(({ name, definition }) => {
      const [result, entry] = [measured.get(name), base.results.tests.get(name)];
      if (definition?.kind !== 'issues' || result?.kind !== 'issues' || entry?.kind === 'value') return [];
      const own = (byTest.get(name) ?? []).map((it) => ({
        path: branch.nameOf(it.issue.path),
        issue: it.issue,
        it,
      }));
      const { pairs } = pairIssues(
        compareIssues(definition, entry, result, context).added,
        own,
        codecs.v3.strategy({ ruleFamily: definition.adapter.ruleFamily?.bind(definition.adapter) }),
        { isGone: (path) => !changes.has(absolutePath(folder, path)), forbidSwaps: true },
      );
      // What has grown on this branch too is its own.
      const same = pairs.filter(
        (pair) =>
          !definition.forbidGrowth || pair.found.issue.message.startsWith(pair.recorded.issue.message),
      );
      const inherited = new Set<ReportedIssue>(same.map((pair) => pair.found.issue));
      return own.filter(({ issue }) => inherited.has(issue)).map(({ it }) => it);
    });
  });
  // The verdict stands without this, and the issues then count as the branch's own.
  return found.catch(() => []);
}

/** Whether the test has a tool, and the branch has replaced a version of something that is installed. */
function isUpgraded(name: string, { tests, measured, changes }: Branch): boolean {
  const result = measured.get(name);
  const hasNoTool = (test: LoadedTest): boolean =>
    test.name === name && tellsAll(test, result) && configsOf(result)?.length === 0;
  const losesVersion = (path: string): boolean => {
    const now = new Set(changes.textNow(path)?.match(DEPENDENCY_LINE));
    const isOwnVersion = (line: string): boolean => /^ {0,4}"version"/.test(line);
    return (
      changes
        .textBefore(path)
        ?.match(DEPENDENCY_LINE)
        ?.some((line) => !now.has(line) && !isOwnVersion(line)) ?? false
    );
  };
  return (
    !tests.some(hasNoTool) &&
    [...changes.atBase.keys()].some((path) => INSTALL_RECORD.test(path) && losesVersion(path))
  );
}
