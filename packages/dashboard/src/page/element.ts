import { formatNumber } from '../wording.js';

type Child = Node | string;

const MORE_SHOWN = 50;

/** Strings become text nodes. The page has no other way to make content, so none is read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  children: Child[] = [],
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, value);
  created.append(...children);
  return created;
}

export function button(
  attributes: Record<string, string>,
  children: Child[],
  onPress: () => void,
): HTMLButtonElement {
  const created = element('button', { type: 'button', ...attributes }, children);
  created.addEventListener('click', onPress);
  return created;
}

export function table(kind: string, headings: HTMLElement[], body: HTMLElement): HTMLElement {
  return element('table', { class: kind }, [element('thead', {}, [element('tr', {}, headings)]), body]);
}

export function panel(title: string, children: Child[], kind = ''): HTMLElement {
  const attributes = { class: `panel ${kind}`, 'aria-label': title, tabindex: '-1' };
  return element('section', attributes, [element('h2', {}, [title]), ...children]);
}

/**
 * Replaces an element's content. The focus stays on the control with the same `data-key`, or else goes to the
 * panel: on any other control, a second Enter would choose what nobody meant.
 */
export function refill(parent: HTMLElement, children: Child[]): void {
  const focused = document.activeElement;
  const hadFocus = parent.contains(focused);
  parent.replaceChildren(...children);
  if (!hadFocus) return;
  const key = focused?.getAttribute('data-key');
  const same = [...parent.querySelectorAll<HTMLElement>('[data-key]')].find((it) => it.dataset.key === key);
  (same ?? parent.closest<HTMLElement>('[tabindex]'))?.focus({ preventScroll: true });
}

export interface ShortList {
  root: HTMLElement;
  fill<Item>(items: Item[], draw: (item: Item) => HTMLElement): void;
}

/** Shows the first few, and more on request. It stays as long as the reader has made it. */
export function shortList(kind: string, first: number): ShortList {
  const root = element('div', { class: kind });
  let length = first;
  const fill: ShortList['fill'] = (items, draw) => {
    const rows = items.slice(0, length).map(draw);
    const more = button({ class: 'link' }, [`${formatNumber(items.length - length)} more`], () => {
      length += MORE_SHOWN;
      fill(items, draw);
      const added = root.children[rows.length];
      (added?.querySelector('button') ?? (added as HTMLElement | undefined))?.focus();
    });
    const end = items.length === 0 ? element('p', { class: 'muted' }, ['None']) : more;
    refill(root, items.length === 0 || items.length > length ? [...rows, end] : rows);
  };
  return { root, fill };
}
