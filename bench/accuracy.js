// How often the verdict is right on real code. docs/pairing.md gives the method and the options.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createProjects, drawCases } from './accuracy/cases.js';
import { readCorpora, setUpTools } from './accuracy/corpus.js';
import { timeScale } from './accuracy/scale.js';
import { score } from './accuracy/score.js';

const { values } = parseArgs({
  options: {
    corpus: { type: 'string' },
    seed: { type: 'string', default: '5' },
    cases: { type: 'string', default: '40' },
  },
});
const [seed, casesPerKind] = [values.seed, values.cases].map(Number);
if (!Number.isInteger(seed) || !Number.isInteger(casesPerKind) || casesPerKind < 1)
  throw new Error('--seed takes a whole number, and --cases one above zero.');

const root = realpathSync(mkdtempSync(join(tmpdir(), 'betterest-accuracy-')));
try {
  const corpora = readCorpora(resolve(values.corpus ?? join(root, 'corpus')));
  setUpTools(root);
  console.log(`${await timeScale()}\n`);
  const projects = await createProjects(corpora, root);
  const { tables, isMet } = await score(drawCases(projects, seed, casesPerKind));
  console.log(`${tables.join('\n\n')}\n\nSeed ${seed}: the targets are ${isMet ? 'met' : 'not met'}.`);
  process.exitCode = isMet ? 0 : 1;
} finally {
  rmSync(root, { recursive: true, force: true });
}
