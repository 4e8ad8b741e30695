import { remember } from '@betterest/kit';
import type ts from 'typescript';
import { ALL_KINDS, needsScan } from './kinds.js';
import { compileSelector, type Selector } from './selector.js';
import { walk } from './walk.js';

/** Gives a function that finds each selector's nodes in one walk, trying a node only on those for its kind. */
export function selectAll(selectors: Selector[]): (root: ts.Node) => Map<Selector, ts.Node[]> {
  const byKind = ALL_KINDS.map((): Selector[] => []);
  for (const selector of selectors) for (const kind of selector.kinds) byKind[kind]?.push(selector);
  const scan = selectors.some(({ kinds }) => kinds.some(needsScan));
  return (root) => {
    const found = new Map(selectors.map((selector) => [selector, [] as ts.Node[]]));
    walk(root, scan, (node, above) => {
      for (const selector of byKind[node.kind] ?? []) {
        if (selector.matches(node, above)) found.get(selector)?.push(node);
      }
    });
    return found;
  };
}

const prepared = new Map<string, ReturnType<typeof selectAll>>();

/** Custom tests ask for the same few selectors over and over, so each is compiled once. */
export function selectOne(text: string, root: ts.Node): ts.Node[] {
  const select = remember(prepared, text, () => selectAll([compileSelector(text)]));
  return [...select(root).values()].flat();
}
