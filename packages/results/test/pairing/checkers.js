import { Linter } from 'eslint';
import ts from 'typescript';
import tseslint from 'typescript-eslint';

// A checker takes one file and gives its findings, as an adapter would.

export const matches =
  (pattern) =>
  ({ text }) =>
    Array.from(text.matchAll(new RegExp(pattern, 'g')), ({ index, 0: match }) => ({
      message: 'RegExp match',
      start: index,
      end: index + match.length,
    }));

export const nodes =
  (kind) =>
  ({ path, text }) => {
    const findings = [];
    const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
    const visit = (node) => {
      if (node.kind === ts.SyntaxKind[kind])
        findings.push({ message: 'TSQuery match', start: node.getStart(file), end: node.end });
      ts.forEachChild(node, visit);
    };
    visit(file);
    return findings;
  };

const linter = new Linter();
const ALL_RULES = {
  'no-unused-vars': 2,
  'no-console': 2,
  'no-var': 2,
  'no-debugger': 2,
  eqeqeq: 2,
  'max-lines-per-function': [2, 5],
};

export const lint =
  (rules = ALL_RULES) =>
  ({ text }) =>
    linter.verify(text, { languageOptions: { parser: tseslint.parser }, rules }).map((it) => {
      if (it.fatal) throw new Error(`${it.message} in:\n${text}`);
      return {
        rule: it.ruleId,
        message: it.message,
        start: { line: it.line - 1, column: it.column - 1 },
        end: { line: it.endLine - 1, column: it.endColumn - 1 },
      };
    });

/** Each file is checked alone and without libraries, so what it cannot find is no issue. */
const UNRESOLVED = [2304, 2307, 2552, 2584, 2882];

export function typeErrors({ path, text }) {
  const options = { strict: true, noLib: true, noResolve: true, types: [] };
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  return ts
    .createProgram([path], options, host)
    .getSemanticDiagnostics(file)
    .filter(({ start, code }) => start !== undefined && !UNRESOLVED.includes(code))
    .map(({ code, messageText, start, length }) => ({
      rule: `TS${code}`,
      message: ts.flattenDiagnosticMessageText(messageText, ' '),
      start,
      end: start + length,
    }));
}
