import ts from 'typescript';

const parsed = new Map();

/** Every node of a text, parents first. */
export function nodesOf(text) {
  if (parsed.has(text)) return parsed.get(text);
  if (parsed.size > 20) parsed.clear();
  const nodes = [];
  const visit = (node) => void (nodes.push(node), ts.forEachChild(node, visit));
  visit(
    ts.createSourceFile(
      'file.ts',
      text,
      { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone },
      true,
    ),
  );
  parsed.set(text, nodes);
  return nodes;
}

export const parses = (text) => nodesOf(text)[0].parseDiagnostics.length === 0;
export const lineAt = (text, offset) => text.slice(0, offset).split('\n').length;
export const splice = (text, start, end, insert = '') => text.slice(0, start) + insert + text.slice(end);
export const squeeze = (code) => code.replace(/[\s;,'"]/g, '');

/** Statements that have their lines to themselves. Each range takes in the comments above. */
export function statementsOf(text) {
  const lineEnd = (offset) => (offset === 0 ? 0 : text.indexOf('\n', offset) + 1 || text.length);
  return nodesOf(text).flatMap((node) => {
    if (!node.parent?.statements || !ts.isStatement(node)) return [];
    const [start, end] = [lineEnd(node.pos), lineEnd(node.end)];
    if (start > node.getStart() || !/^\s*(\/\/.*)?\s*$/.test(text.slice(node.end, end))) return [];
    const [indent] = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', node.getStart()) + 1, node.end));
    return { node, start, end, indent, code: text.slice(start, end), isTop: ts.isSourceFile(node.parent) };
  });
}

/** The statements that hold an offset, outermost first. */
export const statementsAt = (text, offset) =>
  statementsOf(text).filter(({ start, end }) => start <= offset && offset < end);

export const nameOf = ({ node }) => (node.declarationList?.declarations[0] ?? node).name?.text;

/** A top-level declaration with its overloads and the types of the same name next to it. */
export function declarationAt(text, offset) {
  const all = statementsOf(text).filter(({ isTop }) => isTop);
  let first = all.findIndex(({ start, end }) => start <= offset && offset < end);
  const name = first < 0 ? undefined : nameOf(all[first]);
  if (!name) return undefined;
  let last = first;
  while (all[first - 1] && nameOf(all[first - 1]) === name) first--;
  while (all[last + 1] && nameOf(all[last + 1]) === name) last++;
  const [start, end] = [all[first].start, all[last].end];
  return { name, start, end, indent: '', isTop: true, code: text.slice(start, end) };
}

/** Identifiers that name variables or types, as opposed to properties. */
export function variablesOf(text) {
  const isMember = ({ parent }) =>
    ts.isPropertyAccessExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent);
  return nodesOf(text).filter(
    (node) =>
      ts.isIdentifier(node) &&
      !['this', 'undefined', 'arguments', 'const'].includes(node.text) &&
      !(node.parent.name === node && isMember(node)) &&
      node.parent.propertyName !== node &&
      !(ts.isQualifiedName(node.parent) && node.parent.right === node),
  );
}

export function renameVariables(text, names, suffix) {
  return variablesOf(text)
    .filter((node) => names.includes(node.text))
    .reduceRight((renamed, { end }) => splice(renamed, end, end, suffix), text);
}

/** Puts a statement in front of another, indented like it. Gives the new text and the lines that were added. */
export function insertBefore(text, target, { code, indent }) {
  const lines = code.trimEnd().split('\n');
  const moved = lines.map(
    (line) => line && target.indent + (line.startsWith(indent) ? line.slice(indent.length) : line),
  );
  const inserted = `${moved.join('\n')}\n`;
  return {
    text: splice(text, target.start, target.start, inserted),
    start: target.start,
    end: target.start + inserted.length,
  };
}
