import type { BaseReview, GuardReview, Hidden, Inherited, Loosening } from '@betterest/core';
import { plural, relativePath } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import { changedSince, describeChange } from '../since-base.js';
import { fromTo, INHERITED_WORDS, SILENCED_ADVICE } from '../wording.js';
import { abridged, type View } from './abridge.js';
import { failureLines } from './failure.js';
import { oneLine, shellWord } from './style.js';
import { issueLines } from './test-lines.js';

/** What a reviewer should know of the record's changes on this branch. */
export function baseLines(base: BaseReview, cwd: string, view: View): string[] {
  const { paint } = view;
  const describe = (loosening: Loosening): string => {
    const { test, issue } = loosening;
    if (!issue) return oneLine(`${test}: ${fromTo(loosening)}`);
    const position = issue.line === undefined ? '' : `:${issue.line}:${issue.column ?? 1}`;
    return oneLine(
      `${test}: ${relativePath(cwd, issue.path)}${position}  ${[issue.rule, issue.message].filter(Boolean).join('  ')}`,
    );
  };
  const unexplained = base.loosened.filter(({ reason }) => reason === undefined);
  const explained = base.loosened.filter(({ reason }) => reason !== undefined);
  const kindOf = ({ test, issue }: Loosening): string => oneLine(issue?.rule || test);
  const lines = [
    ...abridged(unexplained, view, {
      kindOf,
      linesOf: (loosening) => [`  ${paint('red', 'got worse without a reason:')} ${describe(loosening)}`],
    }),
    // A reviewer must see every reason at least once.
    ...abridged(explained, view, {
      kindOf: (loosening) => `${kindOf(loosening)} for the reason "${oneLine(loosening.reason ?? '')}"`,
      linesOf: (loosening) => [
        `  ${paint('yellow', 'accepted:')} ${describe(loosening)}  Reason: ${oneLine(loosening.reason ?? '')}`,
      ],
    }),
    ...base.removedTests.map((name) => `  ${paint('yellow', 'removed test:')} ${oneLine(name)}`),
    ...abridged(base.outOfScope, view, {
      kindOf: ({ test }) => oneLine(test),
      linesOf: ({ test, path }) => [
        `  ${paint('yellow', 'out of scope:')} ${oneLine(`${test}: ${relativePath(cwd, path)}`)}`,
      ],
    }),
  ];
  const accept = `betterer accept --base ${shellWord(base.ref)} --reason "…"`;
  if (unexplained.length > 0) lines.push(`The record grew. Fix these, or give a reason: ${accept}`);
  if (base.guard) lines.push(...guardLines(base.guard, accept, cwd, view));
  const heading = `Since ${oneLine(base.ref)} (${base.commit.slice(0, 8)})`;
  const allClear = `${heading}, the record has not loosened${base.guard ? ', and nothing is hidden' : ''}.`;
  return [
    '',
    ...changedSince(base).map((change) => oneLine(`${change.test}: ${describeChange(change, base.ref)}`)),
    ...(lines.length > 0 ? [`${heading}:`, ...lines] : [allClear]),
    ...inheritedLines(base, cwd, view),
  ];
}

/** What the branch's yardstick hides, by the change that hid it. */
function guardLines({ hidden, suppressed }: GuardReview, accept: string, cwd: string, view: View): string[] {
  const { paint } = view;
  const groups = groupBy(hidden, ({ test, cause, reason }) => JSON.stringify([test, cause, reason]));
  const unexplained = hidden.filter(({ reason }) => reason === undefined);
  const advice = [
    suppressed.some(({ text }) => text.startsWith('@ts-expect-error')) &&
      "Where only a test's own flags raise the error, write @ts-ignore: your own tsc refuses an unused @ts-expect-error.",
    unexplained.some(({ escapes }) => !escapes) &&
      `Fix what is hidden, or undo the change that hides it. Or give a reason, in the comment itself or with: ${accept}`,
    unexplained.some(({ escapes }) => escapes) && `${SILENCED_ADVICE} Or give a reason: ${accept}`,
  ];
  return [
    ...abridged([...groups.values()], view, {
      kindOf: ([first]) =>
        oneLine(
          `${first?.test}, ${first?.reason ? `for the reason "${first.reason}"` : first?.escapes ? 'silenced' : 'hidden'}`,
        ),
      linesOf: (group) => groupLines(group, cwd, view),
    }),
    ...abridged(suppressed, view, {
      kindOf: ({ reason }) => `the reason "${oneLine(reason)}"`,
      linesOf: ({ test, path, line, reason }) => [
        `  ${paint('yellow', 'suppressed:')} ${oneLine(`${test}: ${relativePath(cwd, path)}:${line}  Reason: ${reason}`)}`,
      ],
    }),
    ...advice.filter((line) => line !== false),
  ];
}

function groupLines(group: Hidden[], cwd: string, view: View): string[] {
  const { paint } = view;
  const [first] = group;
  if (!first) return [];
  const { test, cause, reason, failure, escapes } = first;
  const heading = failure
    ? `${test}: the base's yardstick cannot be run now, so nobody knows what is hidden by ${cause}`
    : `${test}: ${escapes ? 'silenced' : 'hidden'} by ${cause}`;
  const linesOf = ({ issue, ...values }: Hidden): string[] => {
    if (failure) return failureLines({ ...failure, hint: undefined, stack: undefined }, paint);
    return issue ? issueLines(issue, cwd, paint) : [oneLine(`  It got worse: ${fromTo(values)}`)];
  };
  return [
    reason === undefined
      ? `  ${paint('red', oneLine(heading))}`
      : `  ${paint('yellow', 'accepted:')} ${oneLine(`${heading}  Reason: ${reason}`)}`,
    ...abridged(group, view, { kindOf: ({ issue }) => oneLine(issue?.rule ?? ''), linesOf }).map(
      (line) => `  ${line}`,
    ),
  ];
}

/** The failing issues that are not this branch's own, and what to do about them. */
function inheritedLines({ inherited, ref }: BaseReview, cwd: string, view: View): string[] {
  const command = `betterer accept --base ${shellWord(ref)} --inherited --reason "…"`;
  const linesOf = ({ test, issue }: Inherited): string[] =>
    issueLines({ ...issue, message: `${issue.message.split('\n', 1)[0]}  (${test})` }, cwd, view.paint);
  return [...groupBy(inherited, ({ cause }) => cause)].flatMap(([cause, group]) => [
    '',
    view.paint(
      'yellow',
      `${plural(group.length, 'issue')} inherited from ${oneLine(ref)}. ${INHERITED_WORDS[cause]}`,
    ),
    ...abridged(group, view, { kindOf: ({ test, issue }) => oneLine(issue.rule || test), linesOf }),
    `${cause === 'base' ? `Fix that on ${oneLine(ref)} and merge it in` : 'Fix that'}, or record only what is inherited: ${command}`,
  ]);
}
