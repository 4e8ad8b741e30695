import { partsOf } from '../filter.js';
import { issuesInFiles, shorten } from '../wording.js';
import { button, element, refill } from './element.js';
import type { Controls, View } from './view.js';

const CHIP_LENGTH = 80;

/** The search box and the filters in force. Enter in the box goes to `results`. */
export function filterBar({ narrow, choose }: Controls, results: HTMLElement): View {
  const search = element('input', {
    type: 'search',
    class: 'control',
    // Otherwise the browser restores its own idea of the text after Back and reload.
    autocomplete: 'off',
    placeholder: 'Search files, rules, messages  ( / )',
    'aria-label': 'Search issues',
    'aria-keyshortcuts': '/',
  });
  search.addEventListener('input', () => narrow({ search: search.value ? [search.value] : [] }));
  search.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || event.isComposing) return;
    results.focus({ preventScroll: true });
    results.scrollIntoView({ block: 'start' });
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === search || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    search.focus();
  });
  const chips = element('div', { class: 'chips' });
  const total = element('span', { class: 'muted', role: 'status' });
  const root = element('div', { class: 'filters', role: 'search', tabindex: '-1' }, [search, chips, total]);
  new ResizeObserver(() => {
    document.documentElement.style.setProperty('--bar-height', `${root.offsetHeight}px`);
  }).observe(root);

  return {
    root,
    show({ report, files, filter }) {
      total.textContent = issuesInFiles(report.issues.length, files.length);
      const text = filter.search?.[0] ?? '';
      if (search.value !== text) search.value = text;
      const parts = partsOf(filter);
      const removers = parts.flatMap(([key, values]) => {
        const name = `${key}: ${values.join(' ')}`;
        const attributes = { class: 'chip', 'aria-label': `Remove the filter ${name}` };
        const chip = button(attributes, [`${shorten(name, CHIP_LENGTH)} ×`], () => narrow({ [key]: [] }));
        return key === 'search' ? [] : chip;
      });
      const clear = button({ class: 'link' }, ['Clear all filters'], () => choose({ filter: {} }));
      refill(chips, parts.length > 0 ? [...removers, clear] : []);
    },
  };
}
