import type { Escape, TextEdit } from '@betterest/kit';
import ts from 'typescript';
import {
  commentsOn,
  edit,
  moreFrequent,
  namesAround,
  namesOfEscape,
  nodesIn,
  operandOf,
  spanOf,
  withoutFormat,
} from './syntax.js';
import type { Types } from './types.js';

/** A parameter without a type. One that gets a real type from its context is fixed, even if a cast leads there. */
const UNTYPED_PARAMETER = /^TS70(06|19|31)$/;

/** An expression around another, which may be there only to change its type. */
interface Wrapper {
  key: string;
  node: ts.Expression;
  inner: ts.Expression;
  /** That of a cast. */
  type?: ts.TypeNode | undefined;
}

/** The new casts, the new `!`, and the new calls that do the work of one. */
export function escapesInExpressions(now: ts.SourceFile[], before: ts.SourceFile[], types: Types): Escape[] {
  const oldCode = withoutFormat(before.map(({ text }) => text).join());
  const isEscape = ({ node, inner, type }: Wrapper): boolean => {
    if (ts.isCallExpression(node))
      return (
        oldCode.includes(withoutFormat(inner.getText())) && (isRequire(node) || isCastInEffect(node, types))
      );
    return !type || !isAnnotation(inner, type, types);
  };
  return moreFrequent(now.flatMap(wrappersIn), before.flatMap(wrappersIn))
    .filter(isEscape)
    .map(({ node, inner, type }) => {
      const isKept = ts.isVariableDeclaration(outermost(node).parent);
      const givesAny = type ? types.isLoose(type) || types.takesOnlyAny(type) : ts.isCallExpression(node);
      return {
        ...spanOf(node, node.getStart(undefined, ts.isParenthesizedExpression(node))),
        ...namesOfEscape(node),
        edits: isRequire(node) ? asImport(node) : unwrap(node, inner),
        spares: givesAny ? undefined : UNTYPED_PARAMETER,
        value: isKept ? spanOf(operandOf(inner)) : undefined,
      };
    });
}

function wrappersIn(tree: ts.SourceFile): Wrapper[] {
  return nodesIn(tree).flatMap((node) => {
    const wrapper = asWrapper(node);
    if (!wrapper) return [];
    const code = withoutFormat(node.getText() + (wrapper.type?.getText() ?? ''));
    return { ...wrapper, key: `${namesAround(node).join()} ${code}` };
  });
}

function asWrapper(node: ts.Node): Omit<Wrapper, 'key'> | undefined {
  if (ts.isNonNullExpression(node)) return { node, inner: node.expression };
  if (ts.isCallExpression(node)) {
    const inner = isUsedAsValue(node) && (isRequire(node) ? node.arguments[0] : passedThrough(node));
    return inner ? { node, inner } : undefined;
  }
  if (!ts.isAssertionExpression(node) && !ts.isParenthesizedExpression(node)) return undefined;
  const type =
    'type' in node ? node.type : commentsOn(node).at(-1)?.tags?.find(ts.isJSDocTypeTag)?.typeExpression.type;
  return type && !ts.isConstTypeReference(type) ? { node, inner: node.expression, type } : undefined;
}

/** Outside JavaScript, it is an import that is not checked and gives `any`. */
function isRequire(node: ts.Node): node is ts.CallExpression & { expression: ts.Identifier } {
  return (
    ts.isCallExpression(node) &&
    node.expression.getText() === 'require' &&
    node.arguments.every(ts.isStringLiteral) &&
    !(node.flags & ts.NodeFlags.JavaScriptFile)
  );
}

function asImport(call: ts.CallExpression): TextEdit[] {
  return [edit(call.expression, '(0 as never as typeof import'), edit(call, ')', call.end)];
}

function isUsedAsValue({ parent }: ts.Node): boolean {
  return (
    !ts.isExpressionStatement(parent) && !ts.isIfStatement(parent) && !ts.isPrefixUnaryExpression(parent)
  );
}

/** A call's only argument. `JSON.parse(JSON.stringify(x))` counts as one call. */
function passedThrough({ arguments: [first, second] }: ts.CallExpression): ts.Expression | undefined {
  if (!first || second || ts.isLiteralExpression(first) || ts.isSpreadElement(first)) return undefined;
  const isText = ts.isCallExpression(first) && first.expression.getText() === 'JSON.stringify';
  return isText ? first.arguments[0] : first;
}

/** Whether it returns `any`, or calls a function that does nothing but cast its argument. */
function isCastInEffect(call: ts.CallExpression, types: Types): boolean {
  const signature = types.checker.getResolvedSignature(call);
  const { declaration } = signature ?? {};
  if (!declaration) return false;
  if (types.isAny(signature?.getReturnType())) return true;
  const result = soleResultOf(declaration);
  if (!result || !ts.isExpression(result) || operandOf(result) === result) return false;
  return operandOf(result).getText() === declaration.parameters[0]?.name?.getText();
}

function soleResultOf(declaration: ts.SignatureDeclaration | ts.JSDocSignature): ts.Node | undefined {
  const body = 'body' in declaration ? declaration.body : undefined;
  const [only, more] = body && ts.isBlock(body) ? body.statements : [];
  return only && !more && ts.isReturnStatement(only) ? only.expression : body;
}

/** As in `[] as string[]` and `null as User | null`, where the compiler would take the type without a cast too. */
function isAnnotation(inner: ts.Expression, type: ts.TypeNode, types: Types): boolean {
  if (!/^(\[\]|\{\}|null|undefined)$/.test(withoutFormat(inner.getText()))) return false;
  const { checker } = types;
  const target = checker.getTypeFromTypeNode(type);
  const source = ts.isArrayLiteralExpression(inner) ? undefined : checker.getTypeAtLocation(inner);
  const fits = source ? checker.isTypeAssignableTo(source, target) : checker.isArrayType(target);
  return fits && !(target.flags & ts.TypeFlags.Any) && !types.isLoose(type);
}

function outermost(node: ts.Node): ts.Node {
  const { parent } = node;
  return ts.isExpression(parent) && operandOf(parent) !== parent ? outermost(parent) : node;
}

/** The parentheses that a cast needed go too, so that the flagged text is the recorded one again. */
function unwrap(node: ts.Expression, inner: ts.Expression): TextEdit[] {
  const operand = operandOf(inner);
  const standsAlone = /^[\w$]/.test(operand.getText()) && isChain(operand);
  const isBare = standsAlone || ts.isNonNullExpression(node) || ts.isAsExpression(node);
  const outer =
    standsAlone && ts.isParenthesizedExpression(node.parent) && !ts.isCallExpression(node)
      ? node.parent
      : node;
  const start = outer.getStart(undefined, ts.isParenthesizedExpression(node));
  return [
    edit(node, isBare ? ' ' : '(', start, inner.getStart()),
    edit(node, isBare ? '' : ')', inner.end, outer.end),
  ];
}

function isChain(node: ts.Expression): boolean {
  const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  return (
    isAccess || ts.isCallExpression(node) || ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword
  );
}
