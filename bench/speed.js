// Measures the speed targets side by side. `npm run bench -- WORD` runs only the cases whose name has that word.
import { cpus, totalmem } from 'node:os';
import { cases } from './speed/cases.js';
import { effectProjects } from './speed/projects.js';

const words = process.argv.slice(2);
const projects = effectProjects();
const rows = [];
for (const [name, measure] of Object.entries(cases)) {
  if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
  for (const { name: work = name, against, ours, theirs, unit = 's', faster, atMost } of await measure(
    projects,
  )) {
    const ratio = faster ? theirs / ours : ours / theirs;
    const isMet = faster ? ratio >= faster : ratio <= atMost;
    const figure = (value) => `${value.toFixed(unit === 's' ? 2 : 0)} ${unit}`;
    const target = faster ? `≥ ${faster}× faster` : `≤ ${atMost}×`;
    rows.push([
      work,
      figure(ours),
      `${against}: ${figure(theirs)}`,
      `${ratio.toFixed(2)}×${faster ? ' faster' : ''}`,
      target,
      isMet ? 'yes' : '**no**',
    ]);
    console.error(rows.at(-1).join('  '));
  }
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}\n`,
);
const heading = ['Work', 'Betterest', 'Against', 'Ratio', 'Target', 'Met'];
for (const row of [heading, heading.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
