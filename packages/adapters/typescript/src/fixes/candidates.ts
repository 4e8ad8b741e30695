import type { TextEdit } from '@betterest/kit';
import type ts from 'typescript';
import type { TypeScript } from '../classic/host.js';

/** One of the compiler's fixes, which may serve several issues. */
export interface Candidate {
  path: string;
  /** In source order. */
  edits: TextEdit[];
  /** The others only add a keyword or take something out, and so bring no escape and no error. */
  writesTypes: boolean;
  refusal?: string | undefined;
}

export const ADDS_ESCAPE = 'The fix would add an `any`, a `!` or a cast.';

const INFERS = 'inferFromUsage';
const WRAPS = 'fixReturnTypeInAsyncFunction';
/** The compiler's other fixes write code, or silence the error. */
const TYPE_FIXES = new Set([
  INFERS,
  WRAPS,
  'fixOverrideModifier',
  'convertToTypeOnlyImport',
  'convertToTypeOnlyExport',
  'unusedIdentifier',
]);
/** In a JSDoc comment, `{*}` is `any` too. */
const ANY = /\bany\b|\{\*\}/;

/** The first fix that the compiler offers for an error and that only concerns types. */
export function candidateFor(
  compiler: TypeScript,
  service: ts.LanguageService,
  { file, start = 0, length = 0, code }: ts.Diagnostic,
): Candidate | undefined {
  if (!file) return undefined;
  const { fileName: path, text } = file;
  const format = {
    ...compiler.getDefaultFormatCodeSettings(/\r?\n/.exec(text)?.[0]),
    indentSize: /^ +(?=\w)/m.exec(text)?.[0].length ?? 2,
    convertTabsToSpaces: !/^\t/m.test(text),
  };
  const fix = offered(() =>
    service.getCodeFixesAtPosition(path, start, start + length, [code], format, {}),
  ).find(
    ({ fixName, changes }) => TYPE_FIXES.has(fixName) && changes.every(({ fileName }) => fileName === path),
  );
  const all = (fix?.changes ?? [])
    .flatMap(({ textChanges }) => textChanges)
    .map(({ span, newText }) => ({ path, start: span.start, end: span.start + span.length, text: newText }))
    .map((edit) => keepingLayout(edit, text))
    .sort((left, right) => left.start - right.start);
  if (all.length === 0) return undefined;
  const isGuess = fix?.fixName === INFERS;
  // One fix types all the parameters of a function. Those that would be `any` can stay as they are.
  const loose = all.filter((edit) => isGuess && ANY.test(edit.text));
  const isOwn = (edit: TextEdit): boolean => edit.start <= start + length + 1 && edit.start >= start;
  const isLoose =
    loose.some((edit) => isOwn(edit) || !edit.text.startsWith(':')) || loose.length === all.length;
  const edits = all.filter((edit) => !loose.includes(edit));
  const writesTypes = isGuess || fix?.fixName === WRAPS;
  return { path, edits, writesTypes, refusal: isLoose ? ADDS_ESCAPE : undefined };
}

/** The compiler's fixes fail their own assertions on some code. */
function offered(ask: () => readonly ts.CodeFixAction[]): readonly ts.CodeFixAction[] {
  try {
    return ask();
  } catch {
    return [];
  }
}

/** To add `type`, the compiler prints the whole statement anew, without its line breaks and comments. */
function keepingLayout(edit: TextEdit, text: string): TextEdit {
  const old = text.slice(edit.start, edit.end);
  const bare = (code: string): string => code.replace(/\/\*[^]*?\*\/|\/\/.*|[\s,;'"]/g, '');
  const addsType = /^(import|export) /.test(old) && bare(edit.text) === bare(old).replace('port', 'porttype');
  const at = edit.start + 'import '.length;
  return addsType ? { ...edit, start: at, end: at, text: 'type ' } : edit;
}
