import { applyEdits } from '@betterest/kit';
import ts from 'typescript';

// The terminal components of `tasks` and `render` have no counterpart.
const REPLACED = /^@betterer\/(?!tasks|render)/;
const OUR_NAME = 'betterest';

type Edit = Parameters<typeof applyEdits>[1][number];

/** A statement that takes only names from a module, and so can be joined with others of its kind. */
interface NameList {
  kind: string;
  statement: ts.Statement;
  names: ts.NodeArray<ts.Node>;
}

/** The text with Betterer's packages replaced by ours, and all that it imports. Nothing else changes. */
export function rewriteImports(path: string, text: string): { text: string; imported: string[] } {
  const tree = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const specifiers = specifiersIn(tree);
  const replaced = specifiers.filter((specifier) => REPLACED.test(specifier.text));
  const joins = joinLists(
    tree,
    replaced.flatMap((specifier) => nameListOf(specifier) ?? []),
  );
  const renames = replaced
    .map((specifier) => ({ start: specifier.getStart() + 1, end: specifier.end - 1, text: OUR_NAME }))
    .filter(({ start }) => !joins.some((join) => join.start < start && start < join.end));
  return { text: applyEdits(text, [...joins, ...renames]), imported: specifiers.map((it) => it.text) };
}

function specifiersIn(node: ts.Node, found: ts.StringLiteralLike[] = []): ts.StringLiteralLike[] {
  if (ts.isStringLiteralLike(node) && namesModule(node.parent)) found.push(node);
  node.forEachChild((child) => void specifiersIn(child, found));
  return found;
}

function namesModule(parent: ts.Node): boolean {
  if (ts.isCallExpression(parent)) return ['import', 'require'].includes(parent.expression.getText());
  if (ts.isLiteralTypeNode(parent)) return ts.isImportTypeNode(parent.parent);
  return (
    ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent) || ts.isExternalModuleReference(parent)
  );
}

function nameListOf({ parent }: ts.Node): NameList | undefined {
  if (ts.isImportDeclaration(parent)) return importedNames(parent);
  return ts.isCallExpression(parent) ? requiredNames(parent) : undefined;
}

function importedNames(statement: ts.ImportDeclaration): NameList | undefined {
  const { name, namedBindings, phaseModifier } = statement.importClause ?? {};
  if (name || !namedBindings || !ts.isNamedImports(namedBindings)) return undefined;
  return { kind: `import ${phaseModifier ?? ''}`, statement, names: namedBindings.elements };
}

function requiredNames(call: ts.CallExpression): NameList | undefined {
  const declaration = call.parent;
  if (!ts.isVariableDeclaration(declaration)) return undefined;
  const { name, type, parent: list } = declaration;
  if (type || !ts.isObjectBindingPattern(name) || name.elements.some((element) => element.dotDotDotToken))
    return undefined;
  const isAlone = ts.isVariableDeclarationList(list) && list.declarations.length === 1;
  const statement = list.parent;
  if (
    !isAlone ||
    !ts.isVariableStatement(statement) ||
    statement.modifiers ||
    !ts.isSourceFile(statement.parent)
  )
    return undefined;
  return { kind: `${call.expression.getText()} ${list.flags}`, statement, names: name.elements };
}

/** Moves names into the first list of their kind. A statement with a comment in or after it stays. */
function joinLists({ text }: ts.SourceFile, lists: NameList[]): Edit[] {
  const firsts = new Map<string, { last: ts.Node; added: Edit }>();
  const edits: Edit[] = [];
  for (const { kind, statement, names } of lists) {
    const first = firsts.get(kind);
    const last = names.at(-1);
    const start = statement.getStart();
    const lineEnd = /^[ \t]*\r?\n/.exec(text.slice(statement.end))?.[0];
    if (!first && last) {
      const added = { start: last.end, end: last.end, text: '' };
      firsts.set(kind, { last, added });
      edits.push(added);
    } else if (first && lineEnd && text[start - 1] === '\n' && !hasComment(statement)) {
      const separator = /\r?\n[ \t]*$/.exec(text.slice(first.last.pos, first.last.getStart()))?.[0] ?? ' ';
      first.added.text += names.map((name) => `,${separator}${name.getText()}`).join('');
      edits.push({ start, end: statement.end + lineEnd.length, text: '' });
    }
  }
  return edits;
}

/** A node's full text starts with the rest of the line before it, whose comment is not its own. */
function hasComment(statement: ts.Statement): boolean {
  return /\n[^]*\/[/*]/.test(statement.getFullText());
}
