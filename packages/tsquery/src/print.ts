import ts from 'typescript';
import type { NodeMatch } from './node-match.js';
import type { SelectorOptions } from './options.js';

/** Hands a fix function the factory, and turns a node that it returns into text. */
export function printingFix(
  fix: SelectorOptions['fix'],
): string | ((match: NodeMatch) => unknown) | undefined {
  if (typeof fix !== 'function') return fix;
  return (match) => {
    const replacement = fix(match, ts.factory);
    const isNode = typeof replacement === 'object' && replacement !== null && 'kind' in replacement;
    return isNode ? print(replacement, match) : replacement;
  };
}

function print(replacement: ts.Node, { node, start }: NodeMatch): string {
  if (!isOurs(replacement)) {
    throw new Error(
      'It returned a node from another copy of TypeScript. Use the one passed in: (match, factory) => …',
    );
  }
  const tree = node.getSourceFile();
  const lineStart = start - tree.getLineAndCharacterOfPosition(start).character;
  const indent = /^[ \t]*/.exec(tree.text.slice(lineStart, start))?.[0] ?? '';
  // Code that is already in the file goes in as it was written: the printer would reformat it, and repeat
  // the comments around it. It stands in as an identifier, whose text the printer does not look at.
  const kept: string[] = [];
  const keep = (text: string): ts.Node => ts.factory.createIdentifier(`\0${kept.push(text) - 1}\0`);
  const printer = ts.createPrinter(
    { newLine: ts.NewLineKind.LineFeed },
    {
      substituteNode: (_, part) => (part.pos >= 0 ? keep(part.getText()) : part),
    },
  );
  return printer
    .printNode(ts.EmitHint.Unspecified, replacement, tree)
    .replaceAll('\n', `\n${indent}`)
    .replace(/\0(\d+)\0/g, (_, index: string) => kept[Number(index)] ?? '');
}

function isOurs({ getSourceFile }: ts.Node): boolean {
  const tokenAndNode = [ts.factory.createNull(), ts.factory.createEmptyStatement()];
  return tokenAndNode.some((ours) => ours.getSourceFile === getSourceFile);
}
