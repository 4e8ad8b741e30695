import { isComponent, withinStack, type ComponentScript } from '@betterest/kit';
import ts from 'typescript';

export interface CheckedScript {
  error?: { start: number; message: string } | undefined;
  /** The file's text, of the same length, with valid syntax that ast-grep's grammar lacks smoothed over. */
  text: string;
}

type ParsedFile = ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] };

/** Asks TypeScript about a script that ast-grep stumbled over. One stumble can hide the rest of the file. */
export function checkScript(source: ComponentScript & { path: string }): CheckedScript {
  const tree = parse(source);
  const characters = source.text.split('');
  const pending: ts.Node[] = [tree];
  for (let node = pending.pop(); node; node = pending.pop()) {
    smooth(node, tree, characters);
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  const [first] = tree.parseDiagnostics;
  const error = first && {
    start: first.start,
    message: ts.flattenDiagnosticMessageText(first.messageText, '\n'),
  };
  return { error, text: characters.join('') };
}

function smooth(node: ts.Node, tree: ts.SourceFile, characters: string[]): void {
  if (ts.isTypeParameterDeclaration(node)) {
    // `<in out T>`
    const variance = node.modifiers?.filter(({ kind }) => kind !== ts.SyntaxKind.ConstKeyword) ?? [];
    for (const modifier of variance) characters.fill(' ', modifier.getStart(tree), modifier.end);
  } else if (ts.isCallSignatureDeclaration(node) && node.typeParameters) {
    // `<T>(a: T): T` after a member that only a line end closes.
    if (/^[^;,{]\s$/.test(tree.text.slice(node.pos - 1, node.pos + 1))) characters[node.pos] = ';';
  } else if (ts.isTemplateLiteralTypeNode(node) || ts.isLiteralTypeNode(node)) {
    // Escapes in a template literal type.
    const start = node.getStart(tree);
    const template = tree.text[start] === '`' ? tree.text.slice(start, node.end) : '';
    for (const { index } of template.matchAll(/\\./g)) characters.fill('_', start + index, start + index + 2);
  }
}

function parse({ path, text, language }: ComponentScript & { path: string }): ParsedFile {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  const blame = (): string => {
    // A parse that ends clears the state that a stack overflow leaves in the parser.
    ts.createSourceFile(path, '', options);
    return path;
  };
  const name = isComponent(path) ? `${path}.${language}` : path;
  return withinStack(blame, () => ts.createSourceFile(name, text, options) as ParsedFile);
}
