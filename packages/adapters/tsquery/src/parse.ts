import {
  componentScripts,
  isComponent,
  remember,
  withinStack,
  type Finding,
  type SourceFile,
} from '@betterest/kit';
import ts from 'typescript';

export interface Parsed {
  /** One for a script. A component has one for each of its scripts, with the offsets of the whole file. */
  trees: ts.SourceFile[];
  /** The file's first syntax error, or its first script in another language. */
  error: Finding | undefined;
}

const KINDS = new Map([
  ['ts', ts.ScriptKind.TS],
  ['tsx', ts.ScriptKind.TSX],
  ['js', ts.ScriptKind.JS],
  ['jsx', ts.ScriptKind.JSX],
]);

const parsedFiles = new WeakMap<SourceFile, Parsed>();

/** Parses a file once, as what its ending says it is. */
export function parse(source: SourceFile): Parsed {
  return remember(parsedFiles, source, () => overTree(source, () => parseAnew(source)));
}

function parseAnew(source: SourceFile): Parsed {
  const { path } = source;
  const { scripts, error } = isComponent(path)
    ? componentScripts(source)
    : { scripts: [{ ...source, language: '' }] };
  const trees = scripts.map(({ text, language }) => createTree(path, text, KINDS.get(language)));
  return { trees, error: trees.map((tree) => parseError(source, tree)).find(Boolean) ?? error };
}

/** `010` and `08`, which TypeScript refuses and JavaScript outside strict mode allows. */
const LEADING_ZERO_CODES = [1121, 1489];

function parseError(source: SourceFile, tree: ts.SourceFile): Finding | undefined {
  const isJavaScript = tree.flags & ts.NodeFlags.JavaScriptFile;
  const error = syntaxErrors(tree).find(({ code }) => !(isJavaScript && LEADING_ZERO_CODES.includes(code)));
  if (!error) return undefined;
  return {
    path: source.path,
    rule: 'parse-error',
    message: ts.flattenDiagnosticMessageText(error.messageText, '\n'),
    start: error.start,
    end: error.start + error.length,
    unparsable: true,
  };
}

// The public way to these is through a whole program.
export function syntaxErrors(tree: ts.SourceFile): ts.DiagnosticWithLocation[] {
  return (tree as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
}

/** Runs work that recurses over a file's tree. */
export function overTree<T>({ path }: SourceFile, work: () => T): T {
  const blame = (): string => {
    // The parser clears its state only when a parse ends, and what is left would mislead the next one.
    createTree('empty.ts', '');
    return path;
  };
  return withinStack(blame, work);
}

export function createTree(path: string, text: string, kind?: ts.ScriptKind): ts.SourceFile {
  return ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true, kind);
}
