import ts from 'typescript';

export interface Exports {
  /** Null when each test is an export of its own. */
  object: ts.ObjectLiteralExpression | null;
  isCommonJs: boolean;
}

/** Where a config's tests are written. Null when they come from elsewhere, or from code that must run. */
export function findExports(tree: ts.SourceFile): Exports | null {
  const isCommonJs =
    !ts.isExternalModule(tree) && (/\.c?js$/.test(tree.fileName) || tree.statements.length > 0);
  const main = defaultExport(tree);
  if (!main) return { object: null, isCommonJs };
  return ts.isObjectLiteralExpression(main) ? { object: main, isCommonJs } : null;
}

/** The expression that a module exports, seen through variables and type assertions. */
export function defaultExport(tree: ts.SourceFile): ts.Node | undefined {
  const seen = new Set<ts.Node>();
  let node = tree.statements.map(mainExportOf).findLast((it) => it !== undefined);
  for (; node && !seen.has(node); node = innerOf(node, tree)) seen.add(node);
  return [...seen].at(-1);
}

function mainExportOf(statement: ts.Statement): ts.Node | undefined {
  if (ts.isExportAssignment(statement)) return statement.expression;
  if (
    ts.isExportDeclaration(statement) &&
    statement.exportClause &&
    ts.isNamedExports(statement.exportClause)
  ) {
    const element = statement.exportClause.elements.find(({ name }) => name.text === 'default');
    return element && (statement.moduleSpecifier ?? element.propertyName);
  }
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return undefined;
  const { left, right } = statement.expression;
  return /^(module\.exports(\.default)?|exports\.default)$/.test(left.getText()) ? right : undefined;
}

function innerOf(node: ts.Node, tree: ts.SourceFile): ts.Node | undefined {
  if (ts.isSatisfiesExpression(node) || ts.isAssertionExpression(node) || ts.isParenthesizedExpression(node))
    return node.expression;
  if (ts.isCallExpression(node) && node.expression.getText() === 'Object.freeze') return node.arguments[0];
  if (!ts.isIdentifier(node)) return undefined;
  return tree.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .find(({ name }) => name.getText() === node.text)?.initializer;
}
