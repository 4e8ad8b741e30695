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
  const main = tree.statements.map(mainExportOf).findLast((it) => it !== undefined);
  if (!main) return { object: null, isCommonJs };
  const object = toObject(main, tree, new Set());
  return object && { object, isCommonJs };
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

function toObject(node: ts.Node, tree: ts.SourceFile, seen: Set<ts.Node>): ts.ObjectLiteralExpression | null {
  if (ts.isObjectLiteralExpression(node)) return node;
  const inner = innerOf(node, tree);
  return inner && !seen.has(inner) ? toObject(inner, tree, seen.add(inner)) : null;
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
