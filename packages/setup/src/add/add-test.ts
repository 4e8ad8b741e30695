import { RatchetError, type SourceFile } from '@betterest/kit';
import ts from 'typescript';
import type { Draft } from '../config/draft.js';
import { isPlainName, printKey, printString, printTest, type Style } from '../config/print.js';
import { appendItem } from '../plan/append-item.js';
import { insertLines } from '../plan/text-files.js';
import { addImport } from './add-import.js';
import { findExports, type Exports } from '../syntax/find-exports.js';
import { allNodes, freeName, parse, placeOf, styleOf } from '../syntax/tree.js';

/** The config's text with one more test and its import, in the style that it has. */
export function addTest({ path, text }: SourceFile, draft: Draft): string {
  const exportsOf = (tree: ts.SourceFile): Exports => findExports(tree) ?? refuse(path, draft);
  const original = parse(path, text);
  const style = styleOf(original);
  const imported = addImport(original, draft.builder, exportsOf(original).isCommonJs, style);
  const tree = parse(path, imported.text);
  const { object, isCommonJs } = exportsOf(tree);
  if (!object)
    return insertLines(tree.text, tree.text.length, [
      '',
      ...namedExport(tree, draft, imported.callee, isCommonJs, style),
    ]);

  const keys = object.properties.flatMap(({ name }) => name ?? []);
  const quotesAll =
    keys.length > 0 &&
    keys.every(ts.isStringLiteral) &&
    isPlainName(draft.name) &&
    draft.name !== '__proto__';
  const key = (quotesAll ? printString : printKey)(draft.name, style);
  return appendItem(
    tree.text,
    placeOf(object, object.properties),
    printTest(`${key}:`, draft, imported.callee, style),
    style,
  );
}

function namedExport(
  tree: ts.SourceFile,
  draft: Draft,
  callee: string,
  isCommonJs: boolean,
  style: Style,
): string[] {
  const { name } = draft;
  const statement = (lead: string): string[] =>
    (printTest(lead, draft, callee, style).lines.join('\n') + style.semicolon).split('\n');
  const quoted = printString(name, style);
  if (isCommonJs) {
    const holder = allNodes(tree).some((node) => ts.isIdentifier(node) && node.text === 'module')
      ? 'module.exports'
      : 'exports';
    return statement(`${holder}${isPlainName(name) ? `.${name}` : `[${quoted}]`} =`);
  }
  const local = freeName(tree, isPlainName(name) && name !== callee ? name : 'test');
  if (local === name) return statement(`export const ${name} =`);
  return [...statement(`const ${local} =`), `export { ${local} as ${quoted} }${style.semicolon}`];
}

function refuse(path: string, draft: Draft): never {
  const { inline } = printTest(`${printKey(draft.name)}:`, draft, draft.builder);
  throw new RatchetError(
    'CONFIG_UNEDITABLE',
    `Cannot add to ${path}: its tests are not an object written in that file.`,
    {
      hint: `Import ${draft.builder} from 'betterest' where they are, and add: ${inline}`,
    },
  );
}
