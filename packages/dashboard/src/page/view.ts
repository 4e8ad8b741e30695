import type { Share } from '../breakdown.js';
import { FILTER_KEYS, partsOf, type DebtFilter } from '../filter.js';
import type { Report } from '../model.js';

/** One part of the page. */
export interface View {
  root: HTMLElement;
  show(shown: Shown): void;
}

export interface Shown extends Choices {
  /** Narrowed by the filter. */
  report: Report;
  /** Its files, largest first. */
  files: Share[];
}

export interface Controls {
  /** Changes the parts of the filter that are given. */
  narrow(filter: DebtFilter): void;
  choose(choices: Partial<Choices>): void;
}

/** All that the reader has chosen. It lives in the address, so it survives a reload and can be sent. */
export interface Choices {
  filter: DebtFilter;
  /** A column's name, after a `-` for the reverse order. */
  sort: string;
  group: string;
  /** From 1. */
  page: number;
}

export function readAddress(): Choices {
  const query = new URLSearchParams(location.hash.slice(1));
  return {
    filter: Object.fromEntries(FILTER_KEYS.map((key) => [key, query.getAll(key).filter(Boolean)])),
    sort: query.get('sort') ?? '',
    group: query.get('group') ?? '',
    page: Math.trunc(Number(query.get('page'))) || 1,
  };
}

export function writeAddress(
  { filter, sort, group, page }: Choices,
  { replace }: { replace: boolean },
): void {
  const pairs = [
    ...partsOf(filter).flatMap(([key, values]) => values.map((value) => [key, value])),
    ...Object.entries({ sort, group, page: page > 1 ? String(page) : '' }).filter(([, value]) => value),
  ];
  const hash = new URLSearchParams(pairs).toString();
  if (hash === location.hash.slice(1)) return;
  history[replace ? 'replaceState' : 'pushState'](null, '', `#${hash}`);
}
