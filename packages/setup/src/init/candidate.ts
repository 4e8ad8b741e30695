import type { MeasuredIssues } from '@betterest/core';
import type { Draft } from '../config/draft.js';
import type { OldRecord } from './old-records.js';
import type { TypeCheck } from './types/type-checks.js';

/** A test that `init` can offer. */
export interface Candidate {
  draft: Draft;
  /** `always` cannot be turned down. */
  selection: 'always' | 'default' | 'optional';
  /** For a test that fits only some counts. Null takes it off the offer. */
  selectionFor?(count: number): Candidate['selection'] | null;
  /** The other tools' records that it takes over from. */
  replaces?: OldRecord[];
  /** The compiler flags that it turns on. */
  flags?: string[];
  /** For a type test: what it checks, and its arguments without its flags. */
  check?: TypeCheck;
  plainArgs?: Draft['args'];
}

export interface MeasuredCandidate extends Candidate {
  measured: MeasuredIssues;
  count: number;
  /** Each with its share of the issues, where that can be told. */
  flags: string[];
}
