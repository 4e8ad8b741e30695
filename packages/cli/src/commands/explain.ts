import { configApi } from '@betterest/api';
import {
  filterNames,
  isAt,
  loadConfig,
  readRunLog,
  Runner,
  type Measured,
  type Remeasured,
  type Settings,
  type Target,
  type TestSummary,
} from '@betterest/core';
import { plural, relativePath, tryStat } from '@betterest/kit';
import { failureReporter, issueLines, oneLine, painterFor, type Paint } from '@betterest/reporters';
import { encodeFingerprint, groupBy } from '@betterest/results';
import { usageError, type Command } from '../command.js';
import { MEASURE_FLAGS, parseTarget, selectionFrom, settingsFrom } from '../flags.js';

export const explain: Command = {
  name: 'explain',
  operands: 'PATH[:LINE] | TEST',
  summary: 'Say how the issues at a place were paired, or what the last run measured of a test, and why',
  flags: MEASURE_FLAGS,
  async run(args) {
    const [text] = args.operands;
    const { filters } = selectionFrom(args, []);
    if ((text === undefined && filters.length === 0) || args.operands.length > 1)
      throw usageError(
        'betterer explain takes one place or one test.',
        'For example: betterer explain src/cart.ts:18',
      );
    const settings = settingsFrom(args);
    const isPath = text !== undefined && tryStat(text);
    const names = isPath ? [] : (await loadConfig(settings, configApi)).tests.map(({ name }) => name);
    if (text === undefined || names.includes(text)) {
      process.stdout.write(
        `${lastRunLines(text ? [text] : filterNames(names, filters), settings).join('\n')}\n`,
      );
      return 0;
    }
    const target = parseTarget(text, settings.cwd);
    const outcome = await Runner.use(settings, configApi, (runner) =>
      runner.run({ mode: 'start', dryRun: true, ...selectionFrom(args, []) }),
    );
    await failureReporter(process.stderr).onEnd(outcome);

    const paint = painterFor(process.stdout);
    const lines = outcome.summary.tests.flatMap((test) => {
      const explained = [
        ...explainTest(test, target, settings.cwd, paint),
        ...explainLeftOut(outcome.measured.get(test.name), target, settings.cwd, paint),
      ];
      return explained.length > 0 ? [paint('bold', oneLine(test.name)), ...explained] : [];
    });
    if (lines.length === 0 && !outcome.disk.find(target.path)) {
      throw usageError(
        `${target.path} does not exist, and has no recorded issues.`,
        "Check the path, or the test's name.",
      );
    }
    process.stdout.write(`${lines.join('\n') || `There is no issue at ${oneLine(text)}.`}\n`);
    return outcome.summary.exitCode === 2 ? 2 : 0;
  },
};

function explainTest(test: TestSummary, target: Target, cwd: string, paint: Paint): string[] {
  const shown = (path: string): string => oneLine(relativePath(cwd, path));
  const row = ({ path, rule, message, fingerprint, v2 }: TestSummary['fixed'][number]): string =>
    oneLine(
      [
        shown(path) + (v2 ? `:${v2.line + 1}` : ''),
        rule,
        fingerprint && encodeFingerprint(fingerprint),
        `"${message}"`,
      ]
        .filter(Boolean)
        .join(' '),
    );
  const isMeant = (issue: TestSummary['existing'][number]): boolean =>
    isAt(target, issue) || isAt(target, issue.recorded);
  const whyNew =
    test.status === 'new'
      ? 'the test is not recorded yet'
      : 'no recorded issue of this rule is left that has its text or its surroundings';
  return [
    ...test.existing
      .filter(isMeant)
      .flatMap((issue) => [
        ...issueLines(issue, cwd, paint),
        `    ${paint('green', 'paired')} with ${row(issue.recorded)}`,
        `    because ${issue.evidence}`,
        ...(issue.reason === undefined ? [] : [`    accepted: ${oneLine(issue.reason)}`]),
      ]),
    ...test.added
      .filter((issue) => isAt(target, issue))
      .flatMap((issue) => [...issueLines(issue, cwd, paint), `    ${paint('red', 'new')}: ${whyNew}`]),
    ...test.fixed
      .filter((issue) => isAt(target, issue))
      .map((issue) => `  ${row(issue)}\n    ${paint('green', 'fixed')}: nothing found now pairs with it`),
    ...test.notMeasured
      .filter((issue) => isAt(target, issue))
      .map((issue) => `  ${row(issue)}\n    ${paint('yellow', 'not measured')}: ${oneLine(issue.cause)}`),
    ...test.outOfScope
      .filter((path) => isAt(target, { path }))
      .map((path) => `  ${shown(path)} is out of scope: the test no longer covers it`),
  ];
}

function explainLeftOut(measured: Measured | undefined, target: Target, cwd: string, paint: Paint): string[] {
  return (measured?.kind === 'issues' ? (measured.leftOut ?? []) : [])
    .filter(({ path = '' }) => isAt({ path: target.path }, { path }))
    .flatMap(({ path = '', text, reason }) => [
      `  ${oneLine(`${relativePath(cwd, path) || '.'}  ${text}`)}`,
      `    ${paint('yellow', 'left out')}: ${oneLine(reason)}`,
    ]);
}

const MOST_NAMED = 5;

/** What the last run with the cache measured of these tests, and why. */
function lastRunLines(tests: string[], settings: Settings): string[] {
  const log = readRunLog(settings);
  const paint = painterFor(process.stdout);
  return tests.flatMap((test) => [
    paint('bold', oneLine(test)),
    ...describeRemeasured(log.get(test)).map((it) => `  ${it}`),
  ]);
}

function describeRemeasured(groups: Remeasured[] | undefined): string[] {
  if (!groups) return ['No run with the cache has measured its files. A value is measured in every run.'];
  if (groups.length === 0) return ['The last run measured nothing again: the cache had all its findings.'];
  // A test has groups for each of its packages.
  return [...groupBy(groups, ({ reason }) => reason)].flatMap(([reason, same]) => {
    const count = same.reduce((total, it) => total + it.count, 0);
    const named = same.flatMap(({ examples }) => examples).slice(0, MOST_NAMED);
    const more = count > named.length ? ` and ${count - named.length} more` : '';
    return [
      `The last run measured ${plural(count, 'file')} again. ${oneLine(reason)}`,
      `  ${oneLine(named.join(', '))}${more}`,
    ];
  });
}
