import type { BettererOptionsOverride, OneOrMany } from './context.js';

export interface BettererOptionsResults {
  configPaths?: OneOrMany<string>;
  cwd?: string;
  excludes?: OneOrMany<string | RegExp>;
  filters?: OneOrMany<string | RegExp>;
  includes?: OneOrMany<string>;
  resultsPath?: string;
}

export interface BettererOptions extends BettererOptionsResults, BettererOptionsOverride {
  basePath?: string;
  cache?: boolean;
  cachePath?: string;
  ci?: boolean;
  precommit?: boolean;
  silent?: boolean;
  strict?: boolean;
  strictDeadlines?: boolean;
  update?: boolean;
  workers?: number | boolean;
  /** These are accepted, and mean nothing here. */
  logo?: boolean;
  repoPath?: string;
  tsconfigPath?: string;
  watch?: boolean;
}

export interface BettererOptionsMerge {
  /** The texts of two results files. Without them, the conflict markers in the results file are resolved. */
  contents?: readonly string[];
  configPaths?: OneOrMany<string>;
  cwd?: string;
  resultsPath?: string;
}
