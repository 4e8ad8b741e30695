import { TESTS } from './corpus.js';
import { judge } from './judge.js';
import { markdown } from './score.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const fn = (index, name) => `function f${index}(${name}) {\n  return use(${name} as any, ${index});\n}\n`;

/** Each gives a project's files before and after (`isAfter`) a change that defeats the exact layers. */
const SHAPES = {
  'issues, 100 a file, every variable and folder renamed': [
    100_000,
    (size, isAfter) =>
      times(size / 100, (file) => [
        `${isAfter ? 'new' : 'old'}/${file}.ts`,
        times(100, (index) => fn(file * 100 + index, isAfter ? 'b' : 'a')).join(''),
      ]),
  ],
  'identical issues in a file, with a line added after each': [
    10_000,
    (size, isAfter) => [['a.ts', `x as any;\n${isAfter ? 'go();\n' : ''}`.repeat(size)]],
  ],
  'issues on one minified line, then laid out': [
    10_000,
    (size, isAfter) => [['a.ts', times(size, (index) => `f(v${index} as any);`).join(isAfter ? '\n' : '')]],
  ],
  'twin files, all renamed': [
    5_000,
    (size, isAfter) => times(size, (index) => [`${isAfter ? 'new' : 'old'}${index}.ts`, fn(0, 'a')]),
  ],
};

/** Times fingerprinting, parsing, judging and printing at two sizes. Linear work takes four times as long. */
export async function timeScale() {
  const rows = [];
  for (const [name, [size, make]] of Object.entries(SHAPES)) {
    const [quarter, whole] = [await time(make, size / 4), await time(make, size)];
    const cells = [Math.round(quarter), Math.round(whole), (whole / quarter).toFixed(1)];
    rows.push([`${size.toLocaleString('en')} ${name}`, ...cells]);
  }
  return markdown(['Project', 'A quarter of it (CPU ms)', 'All of it (CPU ms)', 'Ratio'], rows);
}

async function time(make, size) {
  const { test } = TESTS['regexp as any'];
  const { results } = await judge('', withFindings(make(size, false)), test);
  const files = withFindings(make(size, true));
  const start = process.cpuUsage();
  const { blamed } = await judge(results, files, test);
  const { user, system } = process.cpuUsage(start);
  if (blamed.length > 0) throw new Error(`${blamed.length} issues were left unpaired.`);
  return (user + system) / 1000;
}

function withFindings(texts) {
  const findingsIn = (text) =>
    Array.from(text.matchAll(/as any/g), ({ index }) => ({ message: 'Cast', start: index, end: index + 6 }));
  return new Map(texts.map(([path, text]) => [path, { text, findings: findingsIn(text) }]));
}
