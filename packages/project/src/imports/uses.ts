import { remember } from '@betterest/kit';
import type { Node } from 'oxc-parser';

/**
 * What a file does with a name that it imports. `type` is anything that leaves no trace in the compiled file, and
 * `metadata` is a type that `emitDecoratorMetadata` would write out.
 */
export type Use = 'type' | 'metadata' | 'export' | 'value';

export type VisitorKeys = Record<string, string[]>;
type Children = Node | (Node | null)[] | null | undefined;

/** The TypeScript nodes that hold code which runs. Under any other, all is types. */
const HOLDS_CODE =
  /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TS(TypeAssertion|ParameterProperty|ExportAssignment|ImportEqualsDeclaration|QualifiedName|Enum\w+|Module\w+)$/;
/** What can stand between a class member and a type that decorator metadata records. */
const IN_SIGNATURE =
  /^(TS(TypeReference|QualifiedName|UnionType|TypeAnnotation|ParameterProperty)|Identifier|\w+Pattern|FunctionExpression)$/;

const SCOPE = /Block|^For|Function|^(SwitchCase|CatchClause|ClassExpression)$/;
const BINDS = /(Declaration|Declarator|Pattern|Property|RestElement|DeclareFunction)$/;
const BOUND_UNDER = [
  'id',
  'declarations',
  'elements',
  'properties',
  'parameter',
  'value',
  'argument',
  'left',
];

/** Visits each node with those around it, outermost first. */
export function walk(root: Node, keys: VisitorKeys, visit: (node: Node, parents: Node[]) => void): void {
  const parents: Node[] = [];
  const enter = (node: Node): void => {
    visit(node, parents);
    parents.push(node);
    // Not through `childrenOf`, whose lists would cost a fifth of the time.
    for (const key of keys[node.type] ?? []) {
      const child = Reflect.get(node, key) as Children;
      if (!Array.isArray(child)) {
        if (child) enter(child);
      } else for (const item of child) if (item) enter(item);
    }
    parents.pop();
  };
  enter(root);
}

/** `declared` remembers the names that each node declares. */
export function useOf(name: Node & { name: string }, parents: Node[], declared: Map<Node, string[]>): Use {
  const parent = parents.at(-1);
  if (!parent || !isReference(name, parent) || parents.some(isErasedStatement)) return 'type';
  if (parents.some(({ type }) => type.startsWith('TS') && !HOLDS_CODE.test(type)))
    return isInMetadata(parents) ? 'metadata' : 'type';
  // The first is the file itself, where no declaration can hide an import.
  if (parents.slice(1).some((scope) => remember(declared, scope, namesDeclaredBy).includes(name.name)))
    return 'type';
  return /^(ExportSpecifier|ExportDefaultDeclaration|TSExportAssignment)$/.test(parent.type)
    ? 'export'
    : 'value';
}

/** The names that a declaration or a pattern binds. */
export function namesBoundBy(node: Node): string[] {
  if (node.type === 'Identifier') return [node.name];
  return BINDS.test(node.type) ? childrenOf(node, BOUND_UNDER).flatMap(namesBoundBy) : [];
}

function namesDeclaredBy(scope: Node): string[] {
  if (!SCOPE.test(scope.type)) return [];
  const statements = childrenOf(scope, ['body', 'consequent', 'init', 'left']).filter(({ type }) =>
    /^(Variable|Function|Class|TSEnum)Declaration$/.test(type),
  );
  const ownName = /^(Function|Class)Expression$/.test(scope.type) ? ['id'] : [];
  return [...statements, ...childrenOf(scope, ['params', 'param', ...ownName])].flatMap(namesBoundBy);
}

function childrenOf(node: Node, keys: string[]): Node[] {
  const children: Node[] = [];
  for (const key of keys) {
    const child = Reflect.get(node, key) as Children;
    for (const item of Array.isArray(child) ? child : [child]) if (item) children.push(item);
  }
  return children;
}

function isReference(name: Node & { name: string }, parent: Node): boolean {
  const is = (key: string): boolean => Reflect.get(parent, key) === name;
  if (is('key') || is('property')) return is('value') || Reflect.get(parent, 'computed') === true;
  if (name.type === 'JSXIdentifier')
    return is('object') || (parent.type === 'JSXOpeningElement' && !/^[a-z]/.test(name.name));
  if (parent.type === 'TSQualifiedName') return is('left');
  return parent.type === 'ExportSpecifier' ? is('local') : !is('label') && !is('id');
}

function isErasedStatement(node: Node): boolean {
  if (node.type === 'ImportDeclaration' || Reflect.get(node, 'declare') === true) return true;
  const isType = Reflect.get(node, 'exportKind') === 'type';
  return isType || (node.type.startsWith('Export') && Boolean(Reflect.get(node, 'source')));
}

function isInMetadata(parents: Node[]): boolean {
  const at = parents.findLastIndex(({ type }) => !IN_SIGNATURE.test(type));
  const [owner, member] = [parents[at - 2], parents[at]];
  if (!owner || !member || parents[at - 1]?.type !== 'ClassBody') return false;
  const others = member.type === 'MethodDefinition' ? [...member.value.params] : [];
  const decorated = [member, ...others, ...(Reflect.get(member, 'kind') === 'constructor' ? [owner] : [])];
  return decorated.some((node) => childrenOf(node, ['decorators']).length > 0);
}
