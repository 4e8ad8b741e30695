import { CSV_COLUMNS, csvRow, toCsv } from '../csv.js';
import type { Debt, Report } from '../model.js';
import { formatNumber, plural } from '../wording.js';

import { button, element, panel, table } from './element.js';
import { GROUPS, orderIssues, type Ordered } from './issue-order.js';
import { issueRow, type Placer } from './issue-row.js';
import type { Controls, Shown, View } from './view.js';

/** Pages keep the document small however many issues there are, and suit keyboards and screen readers. */
const PAGE_SIZE = 50;
const DOWNLOAD_KEPT_MS = 60_000;
const HOW_TO_MEASURE =
  'For the line and code of each issue, and for what to fix next, run: betterer report --measure --html FILE';

export function issueTable(whole: Report, { choose }: Controls, placer: Placer): View {
  let ordered: Ordered = { issues: [] };
  let [page, last, sort] = [1, 1, 'file'];
  const columns = ['File', 'Rule', 'Message', ...(whole.hasOwners ? ['Owners'] : [])].map((title) => {
    const name = title.toLowerCase();
    const sorter = button({}, [title], () => choose({ sort: sort === name ? `-${name}` : name }));
    return { name, cell: element('th', { scope: 'col', class: name }, [sorter]) };
  });
  const body = element('tbody');
  const position = element('span', { class: 'muted', 'aria-live': 'polite' });
  const previous = button({ class: 'control' }, ['Previous'], () => page > 1 && choose({ page: page - 1 }));
  const next = button({ class: 'control' }, ['Next'], () => page < last && choose({ page: page + 1 }));
  const options = ['', ...GROUPS].map((value) => element('option', { value }, [value || 'nothing']));
  const grouper = element('select', { class: 'control', autocomplete: 'off' }, options);
  grouper.addEventListener('change', () => choose({ group: grouper.value }));

  const rowsFrom = (start: number): HTMLElement[] =>
    ordered.issues.slice(start, start + PAGE_SIZE).flatMap((issue, index, shown) => {
      const row = issueRow(issue, whole.hasOwners, placer);
      const [group, above] = [issue, shown[index - 1]].map((it) => it && ordered.groupOf?.(it));
      if (!group || group.name === above?.name) return row;
      const title = [`${group.name} `, element('span', { class: 'muted' }, [plural(group.count, 'issue')])];
      const heading = element('th', { scope: 'colgroup', colspan: String(columns.length) }, title);
      return [element('tr', { class: 'group' }, [heading]), row];
    });

  const show = (shown: Shown): void => {
    ordered = orderIssues(shown.report.issues, shown.sort, shown.group);
    const { length } = ordered.issues;
    last = Math.max(1, Math.ceil(length / PAGE_SIZE));
    page = Math.min(Math.max(shown.page, 1), last);
    sort = shown.sort || 'file';
    const start = (page - 1) * PAGE_SIZE;
    body.replaceChildren(...rowsFrom(start));
    const range = `${formatNumber(start + 1)}–${formatNumber(Math.min(start + PAGE_SIZE, length))}`;
    position.textContent = length > 0 ? `${range} of ${formatNumber(length)}` : 'No issue matches.';
    // Not `disabled`, which would drop the keyboard's focus on the last page.
    previous.ariaDisabled = String(page === 1);
    next.ariaDisabled = String(page === last);
    grouper.value = GROUPS.includes(shown.group) ? shown.group : '';
    for (const { name, cell } of columns)
      cell.ariaSort = sort === name ? 'ascending' : sort === `-${name}` ? 'descending' : null;
  };

  const root = panel(
    'Issues',
    [
      element('div', { class: 'aside' }, [
        element('label', {}, ['Group by ', grouper]),
        button({ class: 'control' }, ['Download CSV'], () =>
          downloadCsv(whole.project, ordered.issues, placer),
        ),
        element('nav', { class: 'aside', 'aria-label': 'Pages' }, [position, previous, next]),
      ]),
      whole.isMeasured ? '' : element('p', { class: 'muted wide' }, [HOW_TO_MEASURE]),
      table(
        'issues',
        columns.map(({ cell }) => cell),
        body,
      ),
    ],
    'headed',
  );
  return { root, show };
}

function downloadCsv(project: string, issues: Debt[], placer: Placer): void {
  const rows = [[...CSV_COLUMNS, 'link'], ...issues.map((it) => [...csvRow(it), placer.address(it)])];
  // Without the byte-order mark, Excel does not read it as UTF-8.
  const href = URL.createObjectURL(new Blob(['\uFEFF', toCsv(rows)], { type: 'text/csv' }));
  element('a', { href, download: `${project}-issues.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_KEPT_MS);
}
