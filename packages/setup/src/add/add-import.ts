import ts from 'typescript';
import { printImport, type Style } from '../config/print.js';
import { appendItem } from '../plan/append-item.js';
import { insertLines, lineEndOf, splice } from '../plan/text-files.js';
import { freeName, placeOf } from '../syntax/tree.js';

type Element = ts.ImportSpecifier | ts.BindingElement;

interface Import {
  statement: ts.Statement;
  from: string;
  /** A list of names, or one name for the whole module. */
  bindings: ts.NamedImports | ts.ObjectBindingPattern | ts.Identifier | undefined;
}

/** The text with `name` imported from us, and what the config then calls it. */
export function addImport(
  tree: ts.SourceFile,
  name: string,
  isCommonJs: boolean,
  style: Style,
): { text: string; callee: string } {
  const { text } = tree;
  const imports = tree.statements.flatMap(importsOf);
  const bindingsFrom = (...modules: string[]): NonNullable<Import['bindings']>[] =>
    imports.flatMap(({ from, bindings }) => (modules.includes(from) && bindings) || []);
  for (const bindings of bindingsFrom('betterest', `@betterer/${name}`)) {
    if (ts.isIdentifier(bindings)) return { text, callee: `${bindings.text}.${name}` };
    const element = elementsOf(bindings).find((it) => (it.propertyName ?? it.name).getText() === name);
    if (element) return { text, callee: element.name.getText() };
  }

  const callee = freeName(tree, name);
  const binding = (isPattern: boolean): string =>
    callee === name ? name : `${name}${isPattern ? ':' : ' as'} ${callee}`;
  const [list] = bindingsFrom('betterest');
  if (list && !ts.isIdentifier(list))
    return { text: withBinding(text, list, binding(ts.isObjectBindingPattern(list)), style), callee };

  const line = printImport([binding(isCommonJs)], isCommonJs, style);
  // Not after a later require: a test that is not wrapped in a function needs the name at once.
  const firstOther = tree.statements.find(
    (it) => !isDirective(it) && !imports.some(({ statement }) => statement === it),
  );
  const last = tree.statements.findLast((it) => it.end <= (firstOther?.pos ?? Infinity));
  if (last) {
    const end = ts.getTrailingCommentRanges(text, last.end)?.at(-1)?.end ?? last.end;
    return { text: splice(text, end, lineEndOf(text) + line), callee };
  }
  const header = /^(#!.*\r?\n)?(\/\/\/? *(@ts-|<reference).*\r?\n)*/.exec(text)?.[0] ?? '';
  return { text: insertLines(text, header.length, [line, '']), callee };
}

/** Before the first name that sorts after it, so that a sorted list stays sorted. */
function withBinding(
  text: string,
  list: ts.NamedImports | ts.ObjectBindingPattern,
  binding: string,
  style: Style,
): string {
  const next = elementsOf(list).find((element) => element.getText() > binding);
  if (!next)
    return appendItem(text, placeOf(list, list.elements), { inline: binding, lines: [binding] }, style);
  const margin = /\n([ \t]*)$/.exec(text.slice(next.pos, next.getStart()))?.[1];
  return splice(text, next.getStart(), `${binding},${margin === undefined ? ' ' : lineEndOf(text) + margin}`);
}

function elementsOf({ elements }: ts.NamedImports | ts.ObjectBindingPattern): Element[] {
  return [...elements].filter((element) => !(ts.isImportSpecifier(element) && element.isTypeOnly));
}

function importsOf(statement: ts.Statement): Import[] {
  if (ts.isImportDeclaration(statement)) {
    const { importClause, moduleSpecifier } = statement;
    const named = importClause?.phaseModifier === undefined ? importClause?.namedBindings : undefined;
    const bindings = named && ts.isNamespaceImport(named) ? named.name : named;
    return [{ statement, from: (moduleSpecifier as ts.StringLiteral).text, bindings }];
  }
  if (!ts.isVariableStatement(statement)) return [];
  return statement.declarationList.declarations.flatMap(({ name, initializer }) => {
    const isRequire =
      initializer && ts.isCallExpression(initializer) && initializer.expression.getText() === 'require';
    const from = isRequire ? initializer.arguments[0] : undefined;
    return from && ts.isStringLiteralLike(from) && !ts.isArrayBindingPattern(name)
      ? [{ statement, from: from.text, bindings: name }]
      : [];
  });
}

function isDirective(statement: ts.Statement): boolean {
  return ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
}
