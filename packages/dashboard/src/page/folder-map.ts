import { groupBy } from '@betterest/results';
import { commonFolder, partOf, sum, type Share } from '../breakdown.js';
import { formatNumber, plural } from '../wording.js';
import { button, element, panel, refill, shortList } from './element.js';

import { shareRow } from './share-list.js';
import { squarify, type Box } from './squarify.js';
import type { Controls, Shown, View } from './view.js';

/** In pixels: what a name needs. */
const LEAST_AREA = 5000;
const LEAST_WIDTH = 70;
const HUES = 6;
const FIRST_LISTED = 12;

/** A file, or a folder with all that is under it. */
interface Part {
  /** A folder's ends with a slash. */
  path: string;
  count: number;
  files: Share[];
}

/**
 * A tree map of one folder: area is the count of issues. Pressing a tile opens it. What is too small for a tile
 * is listed, and so is everything in a narrow window, where the style sheet hides the map.
 */
export function folderMap({ narrow, choose }: Controls): View {
  const trail = element('nav', { class: 'aside', 'aria-label': 'Folder' });
  const map = element('div', { class: 'map' });
  const frame = element('div', { class: 'frame wide' }, [map]);
  const list = shortList('shares wide rest', FIRST_LISTED);
  let shown: Shown | undefined;
  let isRestOpen = false;
  const open = ({ path }: Part): void => narrow(path.endsWith('/') ? { folder: [path] } : { file: [path] });

  const draw = (): void => {
    if (!shown) return;
    const { files, report, filter } = shown;
    const folder = commonFolder(files);
    map.hidden = false;
    const box = { x: 0, y: 0, width: map.clientWidth, height: map.clientHeight };
    const { placed, rest, restBox } = layOut(partsIn(files, folder), box);
    map.hidden = placed.length === 0;
    const tiles = placed.flatMap(([part, place], index) => {
      const hue = `var(--hue-${part.path.endsWith('/') ? index % HUES : 'file'})`;
      const drawn = nestedTiles(part, folder, place, open);
      for (const tile of drawn) tile.style.setProperty('--hue', hue);
      return drawn;
    });
    const toggle = (): void => ((isRestOpen = !isRestOpen), draw());
    refill(map, restBox ? [...tiles, restTile(rest, restBox, isRestOpen, toggle)] : tiles);
    list.root.hidden = rest.length === 0 || !(isRestOpen || map.hidden);
    list.fill(list.root.hidden ? [] : rest, (part) =>
      shareRow({ ...part, name: part.path.slice(folder.length) }, report.issues.length, () => open(part)),
    );
    const names = (files.length > 0 ? folder : (filter.folder?.[0] ?? '')).match(/[^/]*\//g) ?? [];
    const crumbs = names.map((name, depth) => {
      const path = names.slice(0, depth + 1).join('');
      return button({ class: 'link', 'data-key': path }, [name], () => narrow({ folder: [path], file: [] }));
    });
    const all = button({ class: 'link', 'data-key': '' }, ['All'], () => choose({ filter: {} }));
    refill(trail, [all, ...crumbs]);
  };
  let width = 0;
  new ResizeObserver(() => {
    if (width !== frame.clientWidth) requestAnimationFrame(draw);
    width = frame.clientWidth;
  }).observe(frame);

  const root = panel('By folder', [trail, frame, list.root], 'headed');
  return { root, show: (now) => (([shown, isRestOpen] = [now, false]), draw()) };
}

/** What a folder that holds all these files holds directly, largest first. */
function partsIn(files: Share[], folder: string): Part[] {
  return [...groupBy(files, ({ name }) => partOf(name, folder))]
    .map(([path, group]) => ({ path, count: sum(group), files: group }))
    .sort((a, b) => b.count - a.count);
}

/** The parts that are too small share one box, which is never too small itself. */
function layOut(parts: Part[], box: Box): { placed: [Part, Box][]; rest: Part[]; restBox?: Box | undefined } {
  const least = (LEAST_AREA * sum(parts)) / (box.width * box.height);
  const large = parts.filter(({ count }) => count >= least);
  const rest = parts.slice(large.length);
  if (large.length === 0) return { placed: [], rest };
  const others = rest.length > 0 ? [{ path: '', count: Math.max(sum(rest), least), files: [] }] : [];
  const boxes = squarify([...large, ...others], box);
  return { placed: boxes.slice(0, large.length), rest, restBox: boxes[large.length]?.[1] };
}

/** A folder's tile, and over it those of the next level down. */
function nestedTiles(part: Part, folder: string, place: Box, open: (part: Part) => void): HTMLElement[] {
  const tile = (drawn: Part, from: string, box: Box, kind: string): HTMLElement => {
    const { path, count, files } = drawn;
    const inFiles = path.endsWith('/') ? ` in ${plural(files.length, 'file')}` : '';
    const label = `${path}: ${plural(count, 'issue')}${inFiles}`;
    const attributes = { class: kind, title: label, 'aria-label': label, 'data-key': path };
    const pressable = button(attributes, [caption(path.slice(from.length), count)], () => open(drawn));
    return position(pressable, box);
  };
  const inside = { x: place.x + 4, y: place.y + 28, width: place.width - 8, height: place.height - 32 };
  const hasRoom = part.path.endsWith('/') && inside.width > 110 && inside.height > 40;
  const inner = hasRoom ? layOut(partsIn(part.files, commonFolder(part.files)), inside).placed : [];
  return [
    tile(part, folder, place, inner.length > 0 ? 'tile open' : 'tile'),
    ...inner.map(([child, box]) => tile(child, part.path, box, 'tile inner')),
  ];
}

function restTile(rest: Part[], box: Box, isOpen: boolean, onPress: () => void): HTMLElement {
  const files = rest.reduce((total, part) => total + part.files.length, 0);
  const name = plural(files, 'more file');
  const attributes = { class: 'tile', title: name, 'aria-expanded': String(isOpen), 'data-key': '' };
  return position(button(attributes, [caption(name, sum(rest))], onPress), box);
}

function caption(name: string, count: number): HTMLElement {
  const parts = [element('span', {}, [name]), ' ', element('b', {}, [formatNumber(count)])];
  return element('span', { class: 'caption' }, parts);
}

function position(drawn: HTMLElement, { x, y, width, height }: Box): HTMLElement {
  drawn.classList.toggle('upright', width < LEAST_WIDTH && height > width * 2);
  Object.assign(drawn.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  return drawn;
}
