import type { Escape, TextEdit } from '@betterest/kit';
import ts from 'typescript';
import { isDeclaration, slotsIn, type Slot } from './slots.js';
import {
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

/** The declarations that have come to be `any`, and those that have gained a `!`. */
export function escapesInAnnotations(now: ts.SourceFile[], before: ts.SourceFile[], types: Types): Escape[] {
  const keyed = (slot: Slot): Slot & { key: string } => ({
    ...slot,
    key: `${slot.place} ${definiteMark(slot.owner) ? '!' : ''}${withoutFormat(typeTextOf(slot) ?? '')}`,
  });
  const [slots, oldSlots] = [now.flatMap(slotsIn).map(keyed), before.flatMap(slotsIn).map(keyed)];
  // What is left on both sides once the unchanged places are set aside.
  const replaced = moreFrequent(oldSlots, slots);
  const modules = newUntypedModules(now, before, types);
  const escapes = modules.map((node) => toEscape(node, node.name.end, [edit(node, '')]));
  const taken = new Set<ts.Node>(modules);
  for (const slot of moreFrequent(slots, oldSlots)) {
    const { owner, type } = slot;
    if (ts.findAncestor(owner, (node) => taken.has(node) || isTypeOfCast(node))) continue;
    const mark = definiteMark(owner);
    const old = counterpartOf(slot, replaced);
    if (mark && !(old && definiteMark(old.owner)))
      escapes.push(toEscape(owner, Math.max(mark.end, annotationStart(owner)), [edit(mark, '')]));
    if (!isLoose(slot, old, types)) continue;
    const edits = old ? restore(slot, old) : remove(slot, now, types);
    if (edits.length === 0) continue;
    const member = !old && isBareMember(owner) ? namesAround(owner)[0] : undefined;
    escapes.push({
      ...toEscape(
        owner,
        (ts.isJSDocTypeExpression(owner) ? owner : type)?.end ?? annotationStart(owner),
        edits,
      ),
      member,
    });
    if (type) taken.add(type);
  }
  return escapes;
}

function toEscape(owner: ts.Node, end: number, edits: TextEdit[]): Escape {
  const value = ts.isVariableDeclaration(owner) && owner.initializer;
  const start = (ts.isJSDocTypeExpression(owner) ? owner.parent : owner).getStart();
  return {
    ...spanOf(owner, start, end),
    ...namesOfEscape(owner),
    edits,
    value: value ? spanOf(operandOf(value)) : undefined,
  };
}

/** In the same file if it has one, since the place may have moved or its file been renamed. */
function counterpartOf({ place, owner }: Slot, replaced: Slot[]): Slot | undefined {
  const alike = replaced.filter((old) => old.place === place);
  const own = alike.filter((old) => spanOf(old.owner).path === spanOf(owner).path);
  const choices = own.length > 0 ? own : alike;
  // Several callbacks in one function can have a parameter of one name.
  return choices.find((old) => typeTextOf(old) === undefined) ?? choices[0];
}

function isLoose({ owner, type }: Slot, old: Slot | undefined, types: Types): boolean {
  if (type && ts.isTypePredicateNode(type)) return checksNothing(type);
  if (type) {
    const value = ts.isVariableDeclaration(owner) && owner.initializer;
    return types.isLoose(type) || (!!value && ts.isFunctionLike(value) && types.takesOnlyAny(type));
  }
  // An annotation is gone, and what the compiler infers in its place may be `any`.
  if (!old?.type || !isDeclaration(owner)) return false;
  const { checker } = types;
  return types.isAny(
    ts.isFunctionLike(owner)
      ? checker.getSignatureFromDeclaration(owner)?.getReturnType()
      : checker.getTypeAtLocation(owner),
  );
}

/** A predicate is a cast if its function never reads the value, or if it asserts and has no way to throw. */
function checksNothing({ parent, parameterName, assertsModifier }: ts.TypePredicateNode): boolean {
  const { body } = parent as ts.FunctionLikeDeclaration;
  if (!body || !ts.isIdentifier(parameterName)) return false;
  const nodes = nodesIn(body);
  const canThrow = nodes.some((it) => ts.isThrowStatement(it) || ts.isCallExpression(it));
  const reads = nodes.some((it) => ts.isIdentifier(it) && it.text === parameterName.text);
  return !reads || (!!assertsModifier && !canThrow);
}

function restore({ owner, type, removal }: Slot, old: Slot): TextEdit[] {
  const text = typeTextOf(old);
  // A parameter of a function's type needs no type where it had none. Its result always needs one.
  const bare = type && ts.isParameter(owner) ? edit(owner, '', type.pos - 1, type.end) : undefined;
  if (text === undefined) return [removal ?? bare ?? []].flat();
  const at = annotationStart(owner);
  const { end } = owner.getSourceFile();
  const lost = lostDeclarations(text, old.owner.getSourceFile(), owner.getSourceFile());
  return [
    type ? edit(type, text) : edit(owner, `: ${text}`, at, at),
    ...lost.map((code) => edit(owner, `\n${code}\n`, end, end)),
  ];
}

/** The imports and types that an old annotation names, and that went when it did. */
function lostDeclarations(type: string, before: ts.SourceFile, now: ts.SourceFile): string[] {
  const declares =
    (name: string) =>
    (node: ts.Node): boolean =>
      (ts.isImportDeclaration(node)
        ? node.importClause?.getText().match(/[\w$]+/g)
        : namesAround(node)
      )?.includes(name) ?? false;
  const lost = (type.match(/[\w$]+/g) ?? []).filter((name) => !now.statements.some(declares(name)));
  return before.statements
    .filter((node) => lost.some((name) => declares(name)(node)))
    .map((node) => node.getText());
}

/** A declaration that is new, and has no value, exists only for its type. */
function remove({ owner, removal }: Slot, trees: ts.SourceFile[], types: Types): TextEdit[] {
  if (isBareMember(owner))
    return [edit(owner, ''), ...trees.flatMap((tree) => untypedAgain(owner, tree, types))];
  if (ts.isIndexSignatureDeclaration(owner)) return [edit(owner, '')];
  const statement = ts.isVariableDeclaration(owner) ? owner.parent.parent : owner;
  const isAmbient =
    (ts.isVariableStatement(statement) || ts.isFunctionDeclaration(statement)) && isInDeclare(statement);
  if (isAmbient) return [edit(statement, '')];
  return removal ? [removal] : [];
}

function isBareMember(node: ts.Node): node is ts.PropertySignature | ts.PropertyDeclaration {
  return ts.isPropertySignature(node) || (ts.isPropertyDeclaration(node) && !node.initializer);
}

function isInDeclare(statement: ts.Statement): boolean {
  return (
    statement.getSourceFile().isDeclarationFile || !!ts.findAncestor(statement, (node) => !!declareOf(node))
  );
}

/**
 * In `({ id, user }: Props)`, only `user` may be `any`. To remove `Props` would bring back the errors of both, so
 * the name gets a default value in which it stands without a type, as it did before.
 */
function untypedAgain(
  member: ts.PropertySignature | ts.PropertyDeclaration,
  tree: ts.SourceFile,
  types: Types,
): TextEdit[] {
  const name = member.name.getText();
  if (!tree.text.includes(name)) return [];
  return nodesIn(tree)
    .filter(ts.isBindingElement)
    .filter((it) => (it.propertyName ?? it.name).getText() === name && !it.initializer && !it.dotDotDotToken)
    .filter(({ parent }) => ts.isParameter(parent.parent))
    .filter(({ parent }) =>
      types.checker.getTypeAtLocation(parent).getProperty(name)?.declarations?.includes(member),
    )
    .map((it) => edit(it, `${it.getText()} = ({ ${it.getText()} }) => 0`));
}

/** `declare module 'name';`, or one that declares nothing but `any`. */
function newUntypedModules(
  now: ts.SourceFile[],
  before: ts.SourceFile[],
  types: Types,
): ts.ModuleDeclaration[] {
  const modulesIn = ({ statements }: ts.SourceFile): { key: string; node: ts.ModuleDeclaration }[] =>
    statements
      .filter(ts.isModuleDeclaration)
      .filter(({ name }) => ts.isStringLiteral(name))
      .map((node) => ({ key: node.name.text, node }));
  const isUntyped = (node: ts.Statement): boolean =>
    ts.isVariableStatement(node)
      ? node.declarationList.declarations.every(({ type }) => !type || types.isLoose(type))
      : ts.isExportAssignment(node);
  return moreFrequent(now.flatMap(modulesIn), before.flatMap(modulesIn))
    .map(({ node }) => node)
    .filter(({ body }) => !body || (ts.isModuleBlock(body) && body.statements.every(isUntyped)));
}

function typeTextOf({ owner, type }: Slot): string | undefined {
  if (!ts.isInterfaceDeclaration(owner)) return type?.getText();
  const inherited = owner.heritageClauses?.[0]?.types.map((it) => it.getText()) ?? [];
  return [...inherited, owner.getSourceFile().text.slice(owner.members.pos - 1, owner.end)].join(' & ');
}

/** Where a declaration's annotation stands, or would. */
function annotationStart(owner: ts.Node & { name?: ts.Node; questionToken?: ts.Node }): number {
  if (!ts.isFunctionLike(owner)) return (owner.questionToken ?? owner.name ?? owner).end;
  return owner.getSourceFile().text.indexOf(')', owner.parameters.end) + 1;
}

/** The `!` that says that a declaration gets a value, or a field's `declare`, which does the same. */
function definiteMark(node: ts.Node): ts.Node | undefined {
  if (ts.isVariableDeclaration(node)) return node.exclamationToken;
  return ts.isPropertyDeclaration(node) ? (node.exclamationToken ?? declareOf(node)) : undefined;
}

function declareOf(node: ts.Node): ts.Node | undefined {
  const modifiers = ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined;
  return modifiers?.find(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword);
}

function isTypeOfCast(node: ts.Node): boolean {
  return ts.isTypeNode(node) && ts.isAssertionExpression(node.parent) && node.parent.type === node;
}
