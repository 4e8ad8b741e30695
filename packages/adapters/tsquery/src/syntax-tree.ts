import { describeValue, invalidTest, SourceFile, type Finding } from '@betterest/kit';
import type { Node, SourceFile as Tree } from 'typescript';
import type { NodeMatch } from './node-match.js';

export interface SyntaxTree {
  /**
   * A tree of TypeScript 6, whichever version the project has. Other tests share it: do not change it. Of a
   * component, it is the first script.
   */
  root: Tree;
  /** The first syntax error, if the file has any. */
  error: Finding | undefined;
  /** The matches of a selector in the whole file, or in one node and all below it. */
  query(selector: string, within?: Node): NodeMatch[];
}

/** A file's syntax tree, parsed once for all the tests of a run. */
export async function syntaxTree(source: SourceFile | null): Promise<SyntaxTree> {
  if (!(source instanceof SourceFile)) {
    throw invalidTest(
      `syntaxTree() was given ${describeValue(source)}.`,
      'Give it a text file that the run has read: syntaxTree(resolver.read(path)).',
    );
  }
  const { createTree, parse, overTree } = await import('./parse.js');
  const { selectOne } = await import('./select.js');
  const { toMatch } = await import('./node-match.js');
  const { trees, error } = parse(source);
  return {
    root: trees[0] ?? createTree(source.path, ''),
    error,
    query: (selector, within) =>
      overTree(source, () => (within ? [within] : trees).flatMap((top) => selectOne(selector, top))).map(
        (node) => toMatch(node, source),
      ),
  };
}
