// Runs Betterer 5.4 and Betterest over rxjs through a series of edits, and compares the V2 files that they write.
import { Checkout } from './differential/checkout.js';
import { steps } from './differential/steps.js';
import { sandbox } from './support/sandbox.js';

const checkout = Checkout.create(sandbox('differential'));
const faults = steps.map((step) => {
  const found = compare(checkout, step);
  console.log([`${found.length === 0 ? 'same     ' : 'DIFFERENT'} ${step.name}`, ...found].join('\n    '));
  return found;
});
console.log(`${faults.filter((found) => found.length === 0).length} of ${steps.length} steps agree.`);
process.exitCode = faults.flat().length === 0 ? 0 : 1;

/** Both start from the same record. The next step starts from ours. */
function compare(checkout, { edit, flags = [], exitCode = 0 }) {
  edit(checkout);
  const before = checkout.record;
  const theirs = checkout.run('betterer', ...flags);
  checkout.record = before;
  const ours = checkout.run('betterest', ...flags);
  // Betterer's own `ci` is the test of whether a team can go back.
  const gates = exitCode === 0 ? ['betterest', 'betterer'].map((product) => checkout.run(product, 'ci')) : [];
  const wrongCodes = [theirs, ours, ...gates].filter(({ status }) => status !== exitCode);
  return [
    ...wrongCodes.map(
      ({ command, status, output }) =>
        `${command} exited ${status}, not ${exitCode}:\n${output.slice(-1500)}`,
    ),
    ...firstDifference(theirs.record, ours.record),
  ];
}

function firstDifference(theirs, ours) {
  if (theirs === ours) return [];
  const [left, right] = [theirs.split('\n'), ours.split('\n')];
  const at = [...left, undefined].findIndex((line, index) => line !== right[index]);
  return [`Line ${at + 1} of the results differs.`, `betterer:  ${left[at]}`, `betterest: ${right[at]}`];
}
