// Times a pull request with its base's cache: each of the last commits runs in the other of two checkouts, with the
// cache that its parent left. It exits with 1 if a cached run finds other issues than a cold one.
//
//   node bench/cache-replay.js CHECKOUT OTHER --against 'tsc --noEmit' --against 'eslint .' [--commits 50] [--every 10]
//
// Both checkouts need an install and the same untracked config. The cold run and the commands to compare with take
// far longer, so they run only at every so many commits.
import { delimiter, join } from 'node:path';
import { parseArgs } from 'node:util';
import { bin, run, sandbox } from './support/sandbox.js';
import { median, secondsOf } from './support/timing.js';

const { values, positionals: roots } = parseArgs({
  allowPositionals: true,
  options: {
    against: { type: 'string', multiple: true, default: [] },
    commits: { type: 'string', default: '50' },
    every: { type: 'string', default: '10' },
  },
});
if (roots.length !== 2 || values.against.length === 0)
  throw new Error('Give two checkouts of one repository, and with --against the commands to compare with.');

const git = (root, ...args) => run(root, ['git', ...args]).trim();
const start = git(roots[0], 'rev-parse', 'HEAD');
const history = [
  'rev-list',
  '--first-parent',
  '--reverse',
  `--max-count=${Number(values.commits) + 1}`,
  start,
];
const commits = git(roots[0], ...history).split('\n');
const cachePath = sandbox('replay');
process.on('exit', () => roots.forEach((root) => git(root, 'checkout', '--quiet', start)));

const betterer = (root, ...args) =>
  run(root, [process.execPath, bin, ...args, '-r', '.betterer.none.results'], { codes: [0, 1] });

/** Against no record, every issue is listed as new. A message is left out, since its wording can differ. */
function issuesIn(root, ...flags) {
  const { tests } = JSON.parse(betterer(root, 'ci', '-R', 'json', ...flags));
  return tests.flatMap(({ name, added }) =>
    added.map((issue) => JSON.stringify({ name, ...issue, message: undefined })),
  );
}

function runTools(root) {
  const extraEnv = { PATH: [join(root, 'node_modules/.bin'), process.env.PATH].join(delimiter) };
  for (const command of values.against) run(root, command.split(' '), { codes: [0, 1, 2], extraEnv });
}

const seconds = { cached: [], cold: [], tools: [] };
for (const [index, commit] of commits.entries()) {
  const root = roots[index % 2];
  git(root, 'checkout', '--quiet', commit);
  let cached, cold;
  const taken = await secondsOf(() => (cached = issuesIn(root, '--cachePath', cachePath)));
  console.log(`${index} ${commit.slice(0, 8)} ${taken.toFixed(1)} s, ${cached.length} issues`);
  if (index === 0) continue;
  console.log(betterer(root, 'explain', '-f', '.', '--cachePath', cachePath).replace(/^ {4}.*\n/gm, ''));
  seconds.cached.push(taken);
  if (index % Number(values.every) !== 0) continue;
  seconds.cold.push(await secondsOf(() => (cold = issuesIn(root))));
  seconds.tools.push(await secondsOf(() => runTools(root)));
  console.log(`  cold ${seconds.cold.at(-1).toFixed(1)} s, the tools ${seconds.tools.at(-1).toFixed(1)} s`);
  if (cached.join() === cold.join()) continue;
  process.exitCode = 1;
  for (const issue of cached.filter((it) => !cold.includes(it))) console.log(`  ONLY CACHED ${issue}`);
  for (const issue of cold.filter((it) => !cached.includes(it))) console.log(`  ONLY COLD ${issue}`);
}
const tools = median(seconds.tools);
for (const [name, all] of Object.entries(seconds))
  console.log(
    `Median, ${name}: ${median(all)?.toFixed(1)} s, ${(median(all) / tools).toFixed(2)} of the tools`,
  );
