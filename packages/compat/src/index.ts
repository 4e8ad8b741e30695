export { cli__, cli__ as cliΔ } from './api/cli.js';
export { BettererConstraintResult } from './helpers/constraint-result.js';
export {
  diff__,
  diff__ as diffΔ,
  diffStrings__,
  diffStrings__ as diffStringsΔ,
  type BettererDiffOptions,
} from './helpers/diff.js';
export * from './helpers/errors.js';
export { isBettererError as isBettererErrorΔ } from './helpers/errors.js';
export { code__, code__ as codeΔ, log__ } from './helpers/logger.js';
export type { BettererLog, BettererLogger, BettererLoggerCodeInfo, BettererLogs } from './helpers/logger.js';
export { createReporterΔ, reporter } from './reporting/default-reporter.js';
export * from './tests/file-test.js';
export type { BettererFile, BettererFileBase, BettererFileTestResult } from './tests/issue-collector.js';
export * from './tests/older-names.js';
export { BettererResolverTest } from './tests/resolver-test.js';
export { BettererFileResolver } from './tests/resolver.js';
export * from './tests/value-test.js';
export type * from './types/aliases.js';
export type * from './types/context.js';
export type * from './types/options.js';
export type * from './types/summaries.js';
