import { chainOf, type Argument, type Draft } from './draft.js';

export interface Style {
  quote: string;
  indent: string;
  semicolon: string;
}

export const DEFAULT_STYLE: Style = { quote: "'", indent: '  ', semicolon: ';' };

const WIDTH = 100;
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

export function printConfig(drafts: Draft[], isCommonJs: boolean): string {
  const builders = [...new Set(drafts.map(({ builder }) => builder))].sort();
  const tests = drafts.map((draft) =>
    printTest(`${printKey(draft.name)}:`, draft, draft.builder).lines.join('\n  '),
  );
  return [
    printImport(builders, isCommonJs, DEFAULT_STYLE),
    '',
    isCommonJs ? 'module.exports = {' : 'export default {',
    ...tests.map((test) => `  ${test},`),
    '};\n',
  ].join('\n');
}

export function printImport(bindings: string[], isCommonJs: boolean, style: Style): string {
  const [names, from] = [`{ ${bindings.join(', ')} }`, printString('betterest', style)];
  return (
    (isCommonJs ? `const ${names} = require(${from})` : `import ${names} from ${from}`) + style.semicolon
  );
}

/** `lead` is what stands before the test's function, such as its key. `callee` is the builder's local name. */
export function printTest(
  lead: string,
  draft: Draft,
  callee: string,
  style = DEFAULT_STYLE,
): { inline: string; lines: string[] } {
  const call = (name: string, values: Argument[]): string =>
    `${name}(${values.map((value) => printValue(value, style)).join(', ')})`;
  const head = call(callee, draft.args);
  const chain = chainOf(draft).map(([method, words]) => call(`.${method}`, words));
  const body = head + chain.join('');
  const inline = `${lead} () => ${body}`;
  if (inline.length < WIDTH) return { inline, lines: [inline] };
  const bodyLines = body.length < WIDTH ? [body] : [head, ...chain.map((link) => style.indent + link)];
  return { inline, lines: [`${lead} () =>`, ...bodyLines.map((line) => style.indent + line)] };
}

export function printKey(key: string, style = DEFAULT_STYLE): string {
  // Written plainly, even in quotes, this key would set the object's prototype.
  if (key === '__proto__') return `[${printString(key, style)}]`;
  return isPlainName(key) ? key : printString(key, style);
}

export function isPlainName(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

export function printString(text: string, { quote }: Style): string {
  const other = quote === '"' ? "'" : '"';
  const mark = text.includes(quote) && !text.includes(other) ? other : quote;
  const escaped = text.replace(
    /[\\\p{Cc}\p{Cs}\u2028\u2029]/gu,
    (character) => ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return mark + escaped.replaceAll(mark, `\\${mark}`) + mark;
}

export function printValue(value: unknown, style: Style): string {
  if (typeof value === 'string') return printString(value, style);
  if (typeof value !== 'object' || !value || value instanceof RegExp) return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => printValue(item, style)).join(', ')}]`;
  const entries = Object.entries(value).map(
    ([key, entry]) => `${printKey(key, style)}: ${printValue(entry, style)}`,
  );
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}
