import { componentScripts, isComponent, isScript } from '@betterest/kit';
import type { Escape, SourceFile, Span, TextEdit } from '@betterest/kit';
import ts from 'typescript';

/** A component's script is named like `a.vue#0.ts`, so that the compiler takes it for a script. */
const SCRIPT_SUFFIX = /#\d+\.[jt]sx?$/;

export function parseScripts(source: SourceFile): ts.SourceFile[] {
  const { path } = source;
  const parse = (name: string, text: string): ts.SourceFile =>
    ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  if (!isComponent(path)) return isScript(path) ? [parse(path, source.text)] : [];
  return componentScripts(source).scripts.map(({ language, text }, at) =>
    parse(`${path}#${at}.${language}`, text),
  );
}

/** Outer ones first. In JavaScript, that includes the types in comments. */
export function nodesIn(tree: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [];
  const pending: ts.Node[] = [tree];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    const children: ts.Node[] = [...commentsOn(node)];
    node.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
  return nodes;
}

export function commentsOn(node: ts.Node & { jsDoc?: ts.JSDoc[] }): ts.JSDoc[] {
  return (node.flags & ts.NodeFlags.JavaScriptFile && node.jsDoc) || [];
}

export function spanOf(node: ts.Node, start = node.getStart(), end = node.end): Span {
  return { path: node.getSourceFile().fileName.replace(SCRIPT_SUFFIX, ''), start, end };
}

export function edit(node: ts.Node, text: string, start?: number, end?: number): TextEdit {
  return { ...spanOf(node, start, end), text };
}

/** The names of the declarations around a node, from its own outwards. */
export function namesAround(node: ts.Node): string[] {
  const names: string[] = [];
  ts.findAncestor(node, (around: ts.Node & { name?: ts.Node }) => {
    const { name } = ts.isVariableStatement(around) ? (around.declarationList.declarations[0] ?? {}) : around;
    const isNamed =
      name && !ts.isPropertyAccessExpression(around) && (ts.isMemberName(name) || ts.isStringLiteral(name));
    if (isNamed && names.at(-1) !== name.text) names.push(name.text);
    return false;
  });
  return names;
}

export function namesOfEscape(node: ts.Node): Pick<Escape, 'names' | 'scope'> {
  const { name } = ts.findAncestor(node, ts.isVariableDeclaration) ?? {};
  const unpacked = name && !ts.isIdentifier(name) ? nodesIn(name).filter(ts.isIdentifier) : [];
  const names = [...unpacked.map(({ text }) => text), ...namesAround(node)];
  const around = ts.findAncestor(node, ts.isFunctionLike);
  return { names, scope: around && { ...spanOf(around), names: names.length - namesAround(around).length } };
}

export function withoutFormat(text: string): string {
  return text.replace(/[\s,;'"]/g, '');
}

/** Those whose key is more frequent than it was. A key holds no path, so that code may move. */
export function moreFrequent<Item extends { key: string }>(now: Item[], before: Item[]): Item[] {
  const growth = new Map<string, number>();
  for (const { key } of now) growth.set(key, (growth.get(key) ?? 0) + 1);
  for (const { key } of before) growth.set(key, (growth.get(key) ?? 0) - 1);
  return now.filter(({ key }) => (growth.get(key) ?? 0) > 0);
}

/** The expression inside all parentheses, casts and `!`. */
export function operandOf(node: ts.Expression): ts.Expression {
  let inner = node;
  while (
    ts.isParenthesizedExpression(inner) ||
    ts.isAssertionExpression(inner) ||
    ts.isNonNullExpression(inner)
  )
    inner = inner.expression;
  return inner;
}
