import type { Hiding } from '../model.js';
import { formatNumber, issuesInFiles } from '../wording.js';
import { element, panel, table } from './element.js';
import type { View } from './view.js';

/** The loosenings that were accepted. No test counts these, so they are in no other figure. */
export function hiddenList(): View {
  const headings = ['Reason', 'Test', 'What is hidden'].map((text) =>
    element('th', { scope: 'col' }, [text]),
  );
  const body = element('tbody');
  const root = panel('Hidden with a reason', [table('hidden-list', headings, body)]);
  return {
    root,
    show({ report: { hidden } }) {
      root.hidden = hidden.length === 0;
      body.replaceChildren(...hidden.map(row));
    },
  };
}

function row({ test, files, count, cause, reason }: Hiding): HTMLElement {
  const list = element('details', {}, [
    element('summary', {}, [issuesInFiles(count, files.length)]),
    ...files.map((file) => element('code', {}, [`${file.path} (${formatNumber(file.count)})`])),
  ]);
  return element('tr', {}, [
    element('td', {}, [reason]),
    element('td', {}, [test]),
    element('td', {}, [files.length > 0 ? list : '', element('small', { class: 'muted' }, [`By ${cause}`])]),
  ]);
}
