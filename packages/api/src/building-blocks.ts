export { angular } from '@betterest/angular';
export { command, type CommandIssue, type CommandOptions, type CommandParser } from '@betterest/command';
export * from '@betterest/compat';
export { bigger, smaller, type Comparison } from '@betterest/constraints';
export { FileTest, findTool, RatchetError, SourceFile, ValueTest } from '@betterest/core';
export type { Adapter, Context, Finding, Inputs, Measurement, Position, Task } from '@betterest/core';
export { coverage, coverageTotal } from '@betterest/coverage';
export { eslint, type ESLintConfig, type ESLintRules } from '@betterest/eslint';
export { knip } from '@betterest/knip';
export { oxlint } from '@betterest/oxlint';
export { pattern, type PatternRule } from '@betterest/pattern';
export { regexp } from '@betterest/regexp';
export { stylelint } from '@betterest/stylelint';
export {
  syntaxTree,
  tsquery,
  type Match,
  type MatchTest,
  type NodeMatch,
  type SyntaxTree,
} from '@betterest/tsquery';
export { typescript } from '@betterest/typescript';
