import type { Debt, Excerpt, Report } from '../model.js';
import { shorten } from '../wording.js';
import { element } from './element.js';

const MESSAGE_LENGTH = 300;

export function issueRow(issue: Debt, hasOwners: boolean, placer: Placer): HTMLElement {
  const { test, line = 0, rule, message, reason, owners, code, isNew } = issue;
  const under = (text: string | false, tone: string): Node | string =>
    text ? element('small', { class: tone }, [text]) : '';
  return element('tr', {}, [
    element('td', {}, [placer.draw(issue)]),
    element('td', {}, [rule, under(rule !== test && test, 'muted')]),
    element('td', {}, [
      message.length > MESSAGE_LENGTH ? folded(message) : message,
      under(reason !== undefined && `Accepted: ${reason}`, 'warn'),
      under(isNew === true && 'New: the record does not have it.', 'bad'),
      code ? excerpt(code, line) : '',
    ]),
    hasOwners ? element('td', { class: 'muted' }, [owners.join(' ')]) : '',
  ]);
}

function folded(message: string): HTMLElement {
  return element('details', {}, [element('summary', {}, [shorten(message, MESSAGE_LENGTH / 2)]), message]);
}

function excerpt([above, start, flagged, end, below]: Excerpt, line: number): HTMLElement {
  const numbered = (at: number, children: (Node | string)[]): HTMLElement =>
    element('span', { 'data-line': String(at), class: at === line ? '' : 'muted' }, children);
  return element('code', { class: 'excerpt' }, [
    above ? numbered(line - 1, [above]) : '',
    numbered(line, [start, element('mark', {}, [flagged]), end]),
    below ? numbered(line + 1, [below]) : '',
  ]);
}

type Place = Pick<Debt, 'path' | 'line'>;

export interface Placer {
  /** Empty where the commit does not have the file as it was read. */
  address(place: Place): string;
  /** `path:line`, as a link if there is one. */
  draw(place: Place): HTMLElement;
}

export function createPlacer({ files, anchor }: Report['links']): Placer {
  const addresses = new Map(files);
  const address = ({ path, line }: Place): string => {
    const file = addresses.get(path) ?? '';
    return file && line !== undefined ? `${file}${anchor}${line}` : file;
  };
  const draw = (place: Place): HTMLElement => {
    const text = place.line === undefined ? place.path : `${place.path}:${place.line}`;
    // Lines break after a slash before they break inside a name.
    const parts = text.split(/(?<=\/)/).flatMap((part) => [part, element('wbr')]);
    const [code, href] = [element('code', {}, parts), address(place)];
    return href ? element('a', { href, rel: 'noreferrer', class: 'link' }, [code]) : code;
  };
  return { address, draw };
}
