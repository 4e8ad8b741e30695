import type { Outcome } from '@betterest/core';
import type { Reporter } from '../reporter.js';
import { baseLines } from './base-lines.js';
import { failureLines } from './failure.js';
import { nextSteps } from './next-steps.js';
import { ProgressLine } from './progress-line.js';
import { oneLine, painterFor, type Output, type Paint } from './style.js';
import { causeLines, Causes, testLines } from './test-lines.js';

/** The default reporter. `strict` leaves out the advice on accepting issues. */
export function terminalReporter(output: Output, { strict = false, showAll = false } = {}): Reporter {
  const progress = new ProgressLine(output);
  const paint = painterFor(output);
  return {
    onProgress: (current) => progress.show(current),
    onError: () => progress.clear(),
    onEnd(outcome) {
      progress.clear();
      const steps = nextSteps(outcome.summary, { strict });
      const lines = [
        ...verdictLines(outcome, paint, { showAll }),
        ...(steps.length > 0 ? ['', ...steps] : []),
      ];
      output.write(`${lines.join('\n').replaceAll('\n\n\n', '\n\n')}\n`);
    },
  };
}

export function verdictLines(outcome: Outcome, paint: Paint, { showAll = false } = {}): string[] {
  const { base, cwd, failure } = outcome.summary;
  return [
    ...testLines(outcome, { paint, showAll }),
    ...(base ? baseLines(base, cwd, { paint, showAll }) : []),
    ...(failure ? ['', ...failureLines(failure, paint, '')] : []),
  ];
}

/** Stands in when the default reporter is off: a run that cannot be trusted must still say why. */
export function failureReporter(output: Output): Reporter {
  const paint = painterFor(output);
  return {
    onEnd({ summary }) {
      const causes = new Causes(summary.tests);
      const lines = [
        ...summary.tests.flatMap((test) =>
          test.failure
            ? [`${oneLine(test.name)} could not be measured`, ...causeLines(test, causes, paint)]
            : [],
        ),
        ...(summary.failure ? failureLines(summary.failure, paint, '') : []),
      ];
      if (lines.length > 0) output.write(`${lines.join('\n')}\n`);
    },
  };
}
