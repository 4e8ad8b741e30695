import * as fs from 'node:fs';
import { join } from 'node:path';
import { run } from '../support/sandbox.js';
import { editor, generatedProject, ratchet } from './projects.js';
import { median, peakMegabytes, race } from './timing.js';
import { startWatching } from './watching.js';

const NO_ANY = '@typescript-eslint/no-explicit-any';
const RULES = [
  NO_ANY,
  '@typescript-eslint/no-non-null-assertion',
  'no-param-reassign',
  'no-nested-ternary',
  'eqeqeq',
];
const SELECTORS = [
  'AnyKeyword',
  'NonNullExpression',
  'ThrowStatement',
  'AsExpression > UnknownKeyword',
  'CallExpression[expression.name="pipe"]',
];
const lint = (...rules) =>
  `eslint(${JSON.stringify(Object.fromEntries(rules.map((rule) => [rule, 'error'])))})`;

const regexp = ['regexp(/as any/)', 458];
const selector = ["tsquery('AnyKeyword')", 2960];
const eslint = [lint(NO_ANY), 2960];
const types = ["typescript('./tsconfig.json', { noUncheckedIndexedAccess: true })", 415];

const tool =
  (folder, name, ...args) =>
  () =>
    run(folder, [process.execPath, join(folder, 'node_modules/.bin', name), ...args], { codes: [0, 1, 2] });
const plainEslint = (folder, target) =>
  tool(folder, 'eslint', target, '--ext', '.ts', '--rule', `${NO_ANY}: error`);
const tsc = (folder, ...args) => tool(folder, 'tsc', '--noUncheckedIndexedAccess', ...args);

/** Each gives rows that compare our median with another, and the target for their ratio. */
export const cases = {
  async 'One regexp test, `ci`'({ classic }) {
    const [ours, peer] = ['ours', 'peer'].map((product) => ratchet(product, classic, { regexp }));
    const times = await race(15, { ours: ours.cold, theirs: peer.cold });
    return [{ ...times, against: 'Betterer', faster: 5 }];
  },

  async 'Three tests, nothing changed'({ classic }) {
    const [ours, peer] = ['ours', 'peer'].map((product) =>
      ratchet(product, classic, { regexp, eslint, types }),
    );
    const times = await race(15, { ours: ours.warm, theirs: peer.warm });
    return [{ ...times, against: '`betterer --cache`', faster: 5 }];
  },

  async 'One ESLint rule, cold'({ classic }) {
    const [ours, peer] = ['ours', 'peer'].map((product) => ratchet(product, classic, { eslint }));
    const oxlint = ratchet('ours', classic, {
      oxlint: ["oxlint({ 'typescript/no-explicit-any': 'error' })", 2960],
    });
    const times = await race(9, {
      ours: ours.cold,
      peer: peer.cold,
      plain: plainEslint(classic, 'src'),
      oxlint: oxlint.cold,
    });
    const memory = median([1, 2, 3].map(() => peakMegabytes(classic, ours.command('ci'))));
    return [
      { ours: times.ours, theirs: times.peer, against: 'Betterer', faster: 1.4 },
      { ours: times.ours, theirs: times.plain, against: '`eslint`', atMost: 1.05 },
      { ours: memory, theirs: 1000, unit: 'MB', against: 'the budget', atMost: 1 },
      {
        name: 'The same rule with `oxlint()`',
        ours: times.oxlint,
        theirs: times.peer,
        against: "Betterer's ESLint test",
        faster: 20,
      },
    ];
  },

  async 'Five one-rule ESLint tests'({ classic }) {
    const five = ratchet(
      'ours',
      classic,
      Object.fromEntries(RULES.map((rule, index) => [`rule${index}`, [lint(rule)]])),
    );
    const one = ratchet('ours', classic, { all: [lint(...RULES)] });
    return [
      {
        ...(await race(5, { ours: five.cold, theirs: one.cold })),
        against: 'one test of five rules',
        atMost: 1.15,
      },
    ];
  },

  async 'One file edited, ESLint test'({ classic }) {
    const ours = ratchet('ours', classic, { eslint });
    const times = await race(
      9,
      { ours: ours.warm, theirs: plainEslint(classic, 'src/Option.ts') },
      editor(classic, 'src/Option.ts'),
    );
    return [{ ...times, against: '`eslint` on that file', atMost: 1.25 }];
  },

  async 'Five selectors, cold'({ classic }) {
    const ours = ratchet(
      'ours',
      classic,
      Object.fromEntries(
        SELECTORS.map((text, index) => [`selector${index}`, [`tsquery(${JSON.stringify(text)})`]]),
      ),
    );
    const theirs = () =>
      run(classic, [process.execPath, join(import.meta.dirname, 'plain-tsquery.js'), ...SELECTORS]);
    return [{ ...(await race(5, { ours: ours.cold, theirs })), against: 'tsquery per selector', faster: 2 }];
  },

  async 'TypeScript, cold'({ classic, native }) {
    const [five, seven, peer] = [
      ratchet('ours', classic, { types }),
      ratchet('ours', native, { types }),
      ratchet('peer', classic, { types }),
    ];
    const times = await race(5, { five: five.cold, tsc5: tsc(classic), peer: peer.cold });
    Object.assign(times, await race(11, { seven: seven.cold, tsc7: tsc(native) }));
    return [
      { name: 'TypeScript 5.9, cold', ours: times.five, theirs: times.tsc5, against: '`tsc`', atMost: 1.05 },
      { name: 'TypeScript 7, cold', ours: times.seven, theirs: times.tsc7, against: '`tsc`', atMost: 1.15 },
      {
        name: 'TypeScript 7, cold',
        ours: times.seven,
        theirs: times.peer,
        against: 'Betterer on 5.9',
        faster: 6,
      },
    ];
  },

  async 'TypeScript, one leaf edited'({ classic, native }) {
    const rows = [];
    for (const [version, folder] of Object.entries({ 5.9: classic, 7: native })) {
      const ours = ratchet('ours', folder, { types });
      const theirs = tsc(folder, '--incremental', '--tsBuildInfoFile', 'plain.tsbuildinfo');
      const times = await race(15, { ours: ours.warm, theirs }, editor(folder, 'src/index.ts'));
      rows.push({
        ...times,
        name: `TypeScript ${version}, one leaf edited`,
        against: '`tsc --incremental`',
        atMost: 1,
      });
    }
    return rows;
  },

  async 'Watch, save to verdict'({ classic }) {
    const ours = ratchet('ours', classic, { regexp, selector, eslint });
    // Betterer is spared the selector, since its tsquery package is not to be had at 5.4.
    const peer = ratchet('peer', classic, { regexp, eslint });
    const edit = editor(classic, 'src/Option.ts');
    const watch = startWatching(classic, ours.command('watch', ...ours.cached));
    await watch.verdict();
    const save = () => (edit(), watch.verdict());
    const times = await race(15, { ours: save, theirs: peer.warm });

    const resident = [];
    for (let count = 0; count < 500; count++) {
      await save();
      resident.push(residentMegabytes(watch.pid));
    }
    await watch.stop();
    return [
      { ...times, against: '`betterer --cache`', faster: 10 },
      {
        name: 'Watch memory, edits 401 to 500',
        ours: median(resident.slice(400)),
        theirs: median(resident.slice(100, 200)),
        unit: 'MB',
        against: 'edits 101 to 200',
        atMost: 1.1,
      },
    ];
  },

  async '20,000 files, 200,000 issues'() {
    const [small, large] = [2000, 20_000].map((count) => {
      const folder = generatedProject(count);
      const { cold, command } = ratchet('ours', folder, { regexp: [regexp[0], count * 10] });
      return { cold, memory: peakMegabytes(folder, command('ci')) };
    });
    return [
      { ...(await race(5, { ours: large.cold, theirs: small.cold })), against: 'a tenth', atMost: 11 },
      { ours: large.memory, theirs: small.memory, unit: 'MB', against: 'a tenth', atMost: 11 },
    ];
  },
};

/** Of the process that the command's supervisor started. Linux only. */
function residentMegabytes(supervisor) {
  const child = fs.readFileSync(`/proc/${supervisor}/task/${supervisor}/children`, 'utf8').trim();
  return (Number(/VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${child}/status`, 'utf8'))[1]) * 1024) / 1e6;
}
