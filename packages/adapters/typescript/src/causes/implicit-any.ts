import { posix } from 'node:path';
import { relativePath } from '@betterest/kit';
import { isInstalled } from '@betterest/project';
import type ts from 'typescript';
import { MOST_STEPS, type Blame, type Tracer } from './tracer.js';

/** For an expression or a name that is `any`: the first declaration on its way that lacks a type. */
export function blameAny(tracer: Tracer, node: ts.Node, steps = MOST_STEPS): Blame | undefined {
  const { ts, checker } = tracer;
  if (steps === 0) return undefined;
  if (ts.isParameter(node)) return blameDeclaration(tracer, node, steps);
  const inner = Reflect.get(node, 'expression') as ts.Node | undefined;
  if (inner && !ts.isAsExpression(node) && isAny(tracer, inner)) return blameAny(tracer, inner, steps - 1);
  const declaration = tracer.own(checker.getSymbolAtLocation(node)?.declarations?.[0]);
  return declaration && blameDeclaration(tracer, declaration, steps);
}

/** For `table[key]`. */
export function blameIndex(tracer: Tracer, node: ts.Node): Blame | undefined {
  if (!tracer.ts.isElementAccessExpression(node)) return undefined;
  const { expression: table, argumentExpression: key } = node;
  const untypedKey = isAny(tracer, key) ? blameAny(tracer, key) : undefined;
  return (
    untypedKey ??
    tracer.at(
      tracer.originOf(table),
      (name) =>
        `Code looks up keys in ${name} that its type does not have. Type it as a Record, or add an index signature.`,
    )
  );
}

function blameDeclaration(tracer: Tracer, declaration: ts.Declaration, steps: number): Blame | undefined {
  const { ts } = tracer;
  const imported = ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier;
  if (imported)
    return tracer.checker.getSymbolAtLocation(imported) ? undefined : blameModule(tracer, imported);
  const whole = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  if (
    !ts.isParameter(whole) &&
    !ts.isVariableDeclaration(whole) &&
    !ts.isPropertyDeclaration(whole) &&
    !ts.isPropertySignature(whole)
  )
    return undefined;
  if (whole.type || ts.getJSDocType(whole)) return undefined;
  const source = sourceOf(tracer, whole);
  const earlier = source && isAny(tracer, source) ? blameAny(tracer, source, steps - 1) : undefined;
  return earlier ?? tracer.at(whole, (name) => `Nothing says what type ${name} has. Give it one.`);
}

/** What it would take its type from: the function that it is a callback of, a looped list, or its first value. */
function sourceOf({ ts }: Tracer, declaration: ts.Declaration): ts.Node | undefined {
  const around = declaration.parent.parent;
  if (ts.isParameter(declaration)) return ts.isCallOrNewExpression(around) ? around.expression : undefined;
  if (!ts.isVariableDeclaration(declaration)) return undefined;
  return ts.isForOfStatement(around) ? around.expression : declaration.initializer;
}

function isAny({ ts, checker }: Tracer, node: ts.Node): boolean {
  return (checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any) !== 0;
}

/** `node` is the specifier of an import that brings no types. */
export function blameModule({ ts, program, root }: Tracer, node: ts.Node): Blame | undefined {
  if (!ts.isStringLiteralLike(node)) return undefined;
  const { text } = node;
  const from = node.getSourceFile().fileName;
  const path = ts.resolveModuleName(text, from, program.getCompilerOptions(), ts.sys).resolvedModule
    ?.resolvedFileName;
  if (path === undefined) {
    const name = text.startsWith('.') ? relativePath(root, posix.join(from, '..', text)) : text;
    return {
      message: `The module \`${name}\` is not found. Install or generate it, or declare it in a .d.ts file.`,
    };
  }
  if (!isInstalled(path))
    return {
      path,
      start: 0,
      message: 'This module has no types. Convert it, or put a .d.ts file beside it.',
    };
  const name = text.split('/', text.startsWith('@') ? 2 : 1).join('/');
  return {
    message: `The package \`${name}\` has no types. Install its types, or declare it in a .d.ts file.`,
  };
}
