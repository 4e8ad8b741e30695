import type { SourceFile } from '../files/source-file.js';

/** Finds the escapes that a branch has added: the code that tells a type checker to stop checking. */
export type FindEscapes = (search: EscapeSearch) => Promise<Escape[]>;

export interface EscapeSearch {
  /** The files that differ, as the branch has them and as its base had them. */
  now: SourceFile[];
  before: SourceFile[];
  /** The files that the test has checked, and the configs that it has named. */
  files: string[];
  configs: string[];
}

/** Offsets into a file of `EscapeSearch.now`. */
export interface Span {
  path: string;
  start: number;
  end: number;
}

export interface TextEdit extends Span {
  text: string;
}

export interface Escape extends Span {
  /** The names of the declarations around it, innermost first. Through these it can reach other code. */
  names: string[];
  /** The function around it, and how many of the first names are its parameters or variables, which only it can name. */
  scope?: (Span & { names: number }) | undefined;
  /** Set for a new member of a type. To remove one upsets much, but it can hide only an issue at its own name. */
  member?: string | undefined;
  /** Rules that it cannot hide, though they may come back without it. */
  spares?: RegExp | undefined;
  /** They take it out. */
  edits: TextEdit[];
  /** The expression that it puts into a variable. An error in that expression moves to where the variable is used. */
  value?: Span | undefined;
}
