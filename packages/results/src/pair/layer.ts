import type { Placed } from '../entries.js';
import type { Issue } from '../model.js';

/** Gives equal keys to issues that may be one and the same, and null where it has nothing to go on. */
export type Key = (issue: Issue) => string | null;

/** One kind of evidence that a recorded issue and a found one are the same. */
export interface Layer {
  /** For people: completes "paired because …". */
  evidence: string;
  /** Tried in order. */
  keys: Key[];
  acrossFiles?: boolean;
  /** Tried too unless swaps are forbidden: they cannot tell an edit from a fix plus a new issue. */
  swapKeys?: Key[];
  /** A row whose declaration is still in its file pairs only within it: anything else would be a fix plus a copy. */
  keepsToScope?: boolean;
  /** A further condition, for what a key cannot express. */
  allows?(recorded: Issue, found: Issue): boolean;
  /** An issue with an imported module needs no more than the keys: its line goes wherever the module is used. */
  allowsImports?: boolean;
  /** Where the keys offer a choice, the pairs with the highest score go first. */
  score?(recorded: Issue, found: Issue): number;
  /** Among equal keys, pair from the end of the file, so that the first is the one left over. */
  fromEnd?: boolean;
}

/** Evidence that a file that is gone lives on under a new name. */
export interface RenameClue {
  key: Key;
  /** It counts only between files with the same name, in different folders. */
  sameName?: boolean;
  /** It counts only between files in one folder. */
  sameFolder?: boolean;
  /** One issue is not enough: it takes two. */
  weak?: boolean;
  /** It counts only when the two files have equally many issues, and each has a counterpart. */
  whole?: boolean;
}

/** How the rows of one format are paired. */
export interface Strategy {
  /** From exact to loose. */
  layers: Layer[];
  renameClues: RenameClue[];
  /** Whether an issue stands wherever its file passes a limit. No key follows such an issue. */
  isAboutFile?(issue: Issue): boolean;
  /** What must be equal before any layer applies. */
  kind(issue: Issue): string;
  /** Another strategy, for a test whose rows are like this one. */
  instead?(row: Issue, options: PairOptions): Strategy | undefined;
}

export interface PairOptions {
  /** Whether a recorded file no longer exists, so that it may have been renamed. */
  isGone(path: string): boolean;
  /** Whether a file, as it is now, has a declaration with this `scope` or `inner` of a fingerprint. */
  declares?(path: string, scope: string): boolean;
  /** The names that such a declaration holds now, as landmarks. */
  namesIn?(path: string, scope: string): string;
  /** Whether a file exists whose path has this `moduleHash`. */
  hasModule?(hash: string): boolean;
  /** What a function of this name now hands its call on to, as `read() { return base.read(); }` does. */
  forwardsTo?(path: string, name: string): string[];
  /** Whether the line at which a row starts is anywhere in a file. */
  hasLineOf?(path: string, row: Issue): boolean;
  /** Whether an issue flags the module that an import names. */
  isSpecifier?(found: Placed): boolean;
  forbidSwaps?: boolean;
}
