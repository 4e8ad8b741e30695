import type { Status, TestSummary } from '@betterest/core';
import { listSome, plural } from '@betterest/kit';
import { brief, counted, STATUS_WORDS, statusWords } from '../wording.js';
import { oneLine, type Colour, type Paint } from './style.js';

const MARKS: Record<Status, [string, Colour]> = {
  new: ['+', 'cyan'],
  better: ['✔', 'green'],
  same: ['✔', 'green'],
  worse: ['✖', 'red'],
  accepted: ['!', 'yellow'],
  skipped: ['-', 'dim'],
  failed: ['✖', 'red'],
  obsolete: ['?', 'yellow'],
  removed: ['-', 'yellow'],
};
const ROOM_FOR_NAMES = 100;

/** `hasChanged` on this branch, of which "stayed the same" would say the opposite. */
export function headline(test: TestSummary, paint: Paint, hasChanged: boolean): string {
  const [mark, colour] = MARKS[test.problem ? 'failed' : test.status];
  const remarks = [
    ...counted({
      new: test.status === 'new' ? 0 : test.added.length,
      accepted: test.accepted.length,
      fixed: test.fixed.length,
      'out of scope': test.outOfScopeCount,
      [test.notMeasured.some((it) => it.isDropped) ? 'not measured and dropped' : 'not measured']:
        test.notMeasured.length,
    }),
    test.goalMet && 'goal met',
    test.problem === 'unrecorded' && 'not recorded',
  ].filter(Boolean);
  const figures =
    test.now === undefined ? '' : `: ${change(test)}${remarks.length > 0 ? ` (${remarks.join(', ')})` : ''}`;
  const words = statusWords(test);
  const status = hasChanged && words === STATUS_WORDS.same ? 'matches its record' : words;
  return `${paint(colour, mark)} ${paint('bold', oneLine(test.name))} ${paint(colour, status)}${figures}`;
}

/** One line for several tests that stayed the same, with as many of their names as fit. */
export function unchangedLine(tests: TestSummary[], paint: Paint): string {
  const names = tests.map(({ name, now, goalMet }) =>
    oneLine(`${name} (${brief(now)}${goalMet ? ', goal met' : ''})`),
  );
  let used = 0;
  const shown = names.filter((name, index) => (used += name.length + 2) <= ROOM_FOR_NAMES || index === 0);

  const [mark, colour] = MARKS.same;
  return `${paint(colour, mark)} ${paint('bold', plural(tests.length, 'test'))} ${paint(colour, STATUS_WORDS.same)}: ${listSome(names, shown.length)}`;
}

function change({ kind, before, now }: TestSummary): string {
  const from =
    before === undefined || JSON.stringify(before) === JSON.stringify(now) ? '' : `${brief(before)} → `;
  return oneLine(from + (kind === 'issues' ? plural(Number(now), 'issue') : brief(now)));
}
