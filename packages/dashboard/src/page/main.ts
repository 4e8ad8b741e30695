import { breakdown, byOwner, nearestToClean, wordingOf } from '../breakdown.js';
import { narrow, partsOf } from '../filter.js';
import type { Report } from '../model.js';
import { formatDate } from '../wording.js';
import { element } from './element.js';
import { filterBar } from './filter-bar.js';
import { folderMap } from './folder-map.js';
import { hiddenList } from './hidden-list.js';
import { createPlacer } from './issue-row.js';
import { issueTable } from './issue-table.js';
import { shareList } from './share-list.js';
import { taskList } from './task-list.js';
import { testCards } from './test-card.js';
import { themeSwitch } from './theme.js';
import { readAddress, writeAddress, type Choices, type Controls, type Shown, type View } from './view.js';

const report = JSON.parse(document.getElementById('report')?.textContent ?? '') as Report;
const source = [
  `The debt as ${report.isMeasured ? 'measured' : 'recorded'} on `,
  element('time', {}, [formatDate(report.time)]),
];
const notes = report.notes.map((note) => element('p', { class: 'note', role: 'note' }, [note]));
const main = element('main', {}, notes);

document.body.append(
  element('header', {}, [
    element('div', {}, [element('h1', {}, [report.project]), element('p', {}, source)]),
    themeSwitch(),
  ]),
  main,
);
explore(report, main);

/** Fills the page with panels that all show what one filter leaves. */
function explore(whole: Report, parent: HTMLElement): void {
  let shown: Shown | undefined;
  let isTyping = false;
  const show = (choices: Choices): void => {
    const [filter, before] = [choices.filter, shown?.filter ?? {}].map((it) => JSON.stringify(partsOf(it)));
    if (shown && filter === before) return table.show((shown = { ...shown, ...choices }));
    const report = narrow(whole, choices.filter);
    shown = { ...choices, report, files: breakdown(report.issues, 'file') };
    for (const view of [...views, ...lists]) view.show(shown);
  };
  const choose = (changes: Partial<Choices>, isSearch = false): void => {
    const choices = { ...readAddress(), page: 1, ...changes };
    show(choices);
    // Back undoes a whole search, not one letter of it.
    writeAddress(choices, { replace: isSearch && isTyping });
    isTyping = isSearch;
  };
  const controls: Controls = {
    choose,
    narrow: (filter) => choose({ filter: { ...shown?.filter, ...filter } }, 'search' in filter),
  };

  const placeOf = createPlacer(whole.links);
  const table = issueTable(whole, controls, placeOf);
  const lists = shareLists(whole, controls);
  const grid = element('div', { class: 'lists' });
  grid.append(...lists.map(({ root }) => root));
  const hasIssues = whole.issues.length > 0;
  const views = [
    filterBar(controls, table.root),
    testCards(),
    whole.tasks.length > 0 && taskList(controls, placeOf),
    hasIssues && folderMap(controls),
    hasIssues && table,
    whole.hidden.length > 0 && hiddenList(),
  ].filter((view) => view !== false);
  parent.append(...views.flatMap(({ root }) => (root === table.root ? [grid, root] : root)));
  addEventListener('popstate', () => {
    isTyping = false;
    show(readAddress());
  });
  show(readAddress());
}

function shareLists({ issues, hasOwners }: Report, controls: Controls): View[] {
  return [
    shareList('By test', 'test', controls),
    issues.some(({ rule, test }) => rule !== test) &&
      shareList('By rule', 'rule', controls, { detailOf: wordingOf }),
    hasOwners && shareList('By owner', 'owner', controls, { divide: ({ report }) => byOwner(report.issues) }),
    shareList('Heaviest files', 'file', controls, { divide: ({ files }) => files }),
    shareList('Nearest to clean', 'file', controls, { divide: ({ files }) => nearestToClean(files) }),
    issues.some(({ reason }) => reason !== undefined) && shareList('Accepted, by reason', 'reason', controls),
  ].filter((list) => list !== false);
}
