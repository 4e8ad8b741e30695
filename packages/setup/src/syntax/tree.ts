import ts from 'typescript';
import { DEFAULT_STYLE, type Style } from '../config/print.js';
import { marginAt, type ListPlace } from '../plan/append-item.js';

export function parse(path: string, text: string): ts.SourceFile {
  return ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
}

/** How a config is written, going by the first example of each thing. */
export function styleOf(tree: ts.SourceFile): Style {
  const nodes = allNodes(tree);
  const statement = tree.statements.find(
    (it) => !ts.isFunctionDeclaration(it) && !ts.isInterfaceDeclaration(it),
  );
  const margins = nodes.map((node) => marginAt(tree.text, node.getStart()));
  return {
    quote: nodes.find(ts.isStringLiteral)?.getText().charAt(0) ?? DEFAULT_STYLE.quote,
    indent: margins.find(Boolean) ?? DEFAULT_STYLE.indent,
    semicolon: !statement || statement.getText().endsWith(';') ? ';' : '',
  };
}

export function placeOf(list: ts.Node, items: ts.NodeArray<ts.Node>): ListPlace {
  const last = items.at(-1);
  return {
    open: list.getStart(),
    close: list.end - 1,
    last: last && { start: last.getStart(), end: last.end, hasComma: items.hasTrailingComma },
  };
}

/** `wanted`, with a number after it if the language or the config has a use for that word. */
export function freeName(tree: ts.SourceFile, wanted: string): string {
  const isVariable = (node: ts.Identifier): boolean =>
    !(
      (ts.isPropertyAssignment(node.parent) || ts.isPropertyAccessExpression(node.parent)) &&
      node.parent.name === node
    );
  const taken = new Set(
    allNodes(tree)
      .filter(ts.isIdentifier)
      .filter(isVariable)
      .map(({ text }) => text),
  );
  const isKeyword =
    ts.createScanner(ts.ScriptTarget.Latest, true, undefined, wanted).scan() !== ts.SyntaxKind.Identifier;
  if (isKeyword || ['eval', 'arguments', 'exports'].includes(wanted)) taken.add(wanted);
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`;
  return name;
}

export function allNodes(tree: ts.SourceFile): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push(node);
    node.forEachChild(visit);
  };
  tree.forEachChild(visit);
  return nodes;
}
