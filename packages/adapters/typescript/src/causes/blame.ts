import type ts from 'typescript';
import { blameAny, blameIndex, blameModule } from './implicit-any.js';
import { blameMissingProperty } from './missing-property.js';
import { blameMisfit, blameNullable, blameRefusal } from './values.js';
import type { Blame, Tracer } from './tracer.js';

export interface CompilerError {
  code: number;
  /** What the compiler underlines. */
  node: ts.Node;
  message: string;
}

type Rule = (tracer: Tracer, error: CompilerError) => Blame | undefined;

const UNWANTED_NULL = /\b(undefined|null)' (cannot be used|is not assignable to (?!.*\| \1'))/;
const NOT_ITERABLE = 2488;
const REFUSALS = [2322, 2345, 2559, 2739, 2740, 2741];

/** By the compiler's codes. */
const RULES: [codes: number[], rule: Rule][] = [
  [
    [2531, 2532, 2533, 2721, 2722, 2723, 18047, 18048, 18049],
    (tracer, { node }) => blameNullable(tracer, node),
  ],
  [[...REFUSALS, NOT_ITERABLE, 2375, 2379, 2412, 2538, 2769], blameMismatch],
  [[2339, 2551], (tracer, { node }) => blameMissingProperty(tracer, node)],
  [
    [2349, 2351, 2362, 2363, 2571, 18046],
    (tracer, { node }) => blameMisfit(tracer, tracer.originOf(wholeOf(tracer, node))),
  ],
  [[7005, 7006, 7008, 7019, 7031, 7034], (tracer, { node }) => blameAny(tracer, node)],
  [[7053], (tracer, { node }) => blameIndex(tracer, node)],
  [[2307, 2792, 7016], (tracer, { node }) => blameModule(tracer, node)],
  [[2304, 2503, 2552, 2580, 2581, 2582, 2584, 2591, 2592, 2593], blameUnknownName],
  [[2554, 2555], blameArity],
  [[2350, 7009], blameConstructor],
  [[2341, 2445, 2540], blameModifier],
];

export function blame(tracer: Tracer, error: CompilerError): Blame | undefined {
  return RULES.find(([codes]) => codes.includes(error.code))?.[1](tracer, error);
}

/** The compiler often underlines only the last name of `a.b.c`. */
function wholeOf({ ts }: Tracer, node: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
}

/** A value that may be missing is at fault itself, even where the project does not declare it, as with `list[0]`. */
function blameMismatch(tracer: Tracer, { node, code, message }: CompilerError): Blame | undefined {
  const value = assignedAt(tracer, node) ?? node;
  if (code === NOT_ITERABLE || UNWANTED_NULL.test(message)) {
    const type = tracer.checker.getTypeAtLocation(value);
    if (type.isUnion() && tracer.isNullable(type)) return blameNullable(tracer, value);
  }
  return REFUSALS.includes(code) ? blameRefusal(tracer, node) : undefined;
}

/** For an assignment of any kind the compiler underlines the target, and not the value. */
function assignedAt({ ts }: Tracer, node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (ts.isReturnStatement(node)) return node.expression;
  if (ts.isBinaryExpression(parent) && parent.left === node) return parent.right;
  const value = Reflect.get(parent, 'initializer') as ts.Node | undefined;
  return value && ts.isJsxExpression(value) ? value.expression : value;
}

function blameUnknownName(_: Tracer, { node }: CompilerError): Blame {
  return {
    message: `Nothing declares \`${node.getText()}\`. If it is a global, add its types or declare it in a .d.ts file. Otherwise import it.`,
  };
}

function blameArity(tracer: Tracer, { node }: CompilerError): Blame | undefined {
  const { ts, checker } = tracer;
  // Surplus arguments are underlined themselves, and one may be a call too.
  const call = [
    ts.findAncestor(node.parent, ts.isCallOrNewExpression),
    ts.findAncestor(node, ts.isCallOrNewExpression),
  ]
    .filter((it) => it !== undefined)
    .find((it) => {
      const signature = checker.getResolvedSignature(it);
      return signature && signature.parameters.length !== (it.arguments?.length ?? 0);
    });
  const signature = call && checker.getResolvedSignature(call);
  const isShort = (call?.arguments?.length ?? 0) < (signature?.parameters.length ?? 0);
  return tracer.at(tracer.own(signature?.declaration), (name) =>
    isShort
      ? `Callers leave out arguments that ${name} requires. Make those parameters optional.`
      : `Callers pass more arguments than ${name} declares. Add the parameters.`,
  );
}

function blameConstructor(tracer: Tracer, { node }: CompilerError): Blame | undefined {
  const callee = tracer.ts.isNewExpression(node) ? tracer.declarationOf(node.expression) : undefined;
  return tracer.at(
    callee,
    (name) =>
      `Callers use \`new\` on ${name}, which is a plain function. Make it a class, or give it a constructor's type.`,
  );
}

function blameModifier(tracer: Tracer, { node, code }: CompilerError): Blame | undefined {
  return tracer.at(tracer.declarationOf(node), (name) =>
    code === 2540
      ? `Code assigns to ${name}, which is read-only. Make it writable.`
      : `Code outside its class uses ${name}, which is not public. Make it public.`,
  );
}
