import { lstatSync } from 'node:fs';
import type { ReportedIssue } from '@betterest/core';
import { codecs, Fingerprinter, groupBy, pairIssues, type Issue, type Placed } from '@betterest/results';
import { isComponent, SourceFile, type FindSuppressions, type Suppression } from '@betterest/kit';
import type { BranchChanges } from '../base/branch-changes.js';
import { spanAt } from './edited-file.js';
import { heldIfWidened, rangeOf, type Range } from './ranges.js';

interface Comment extends Issue, Suppression {
  source: SourceFile;
  foundBy: FindSuppressions[];
  opens: Range | undefined;
}

/** A suppression comment that the branch has added or edited, or a setting that it has removed. */
export interface NewComment {
  path: string;
  /** From 1. */
  line: number;
  text: string;
  reason?: string | undefined;
  foundBy: FindSuppressions[];
  source: SourceFile;
  start: number;
  end: number;
  /** What the base's yardstick has from `start` to this end. A comment with a new reason stays as it is. */
  atBase?: { end: number; text: string };
  isRemoved?: true;
  /** For a range that has widened, the lines that it held at the base. */
  held?: ReadonlySet<string> | undefined;
}

/** Comments are paired as issues are, so that one which moves with its code is not new. */
export function findNewComments(
  changes: BranchChanges,
  finders: FindSuppressions[],
  { isCode, forbidSwaps }: { isCode: (path: string) => boolean; forbidSwaps: boolean },
): NewComment[] {
  if (finders.length === 0) return [];
  const paths = [...changes.atBase.keys()].filter(isCode);
  const isPlainFile = (path: string): boolean => changes.has(path) && lstatSync(path).isFile();
  const now = paths.filter(isPlainFile).flatMap((path) => commentsIn(path, changes.textNow(path), finders));
  const before = paths.flatMap((path) => commentsIn(path, changes.textBefore(path), finders));
  const { pairs, missing } = pairIssues(before, now, codecs.v3.strategy(), {
    isGone: (path) => !changes.has(path),
    forbidSwaps,
  });
  const oldOf = new Map(pairs.map(({ recorded, found }) => [found, recorded.issue as Comment]));
  const gone = missing as Placed<Comment>[];
  const hasReasonOfGone = ({ path, issue }: Placed<Comment>): boolean =>
    gone.some((it) => it.path === path && it.issue.reason === issue.reason);
  return [
    ...now.flatMap((placed) => {
      const old = oldOf.get(placed);
      return ifNew(placed, old, old ? old.reason === placed.issue.reason : hasReasonOfGone(placed)) ?? [];
    }),
    ...gone.flatMap((placed) => (isPlainFile(placed.path) && ifSetting(placed, changes)) || []),
  ];
}

/** A reason that stood in the base was given for what the comment hid there. */
function ifNew(
  { path, issue: comment }: Placed<Comment>,
  old: Comment | undefined,
  isReasonOld: boolean,
): NewComment | undefined {
  const { source, start, end, message: text, reason, foundBy } = comment;
  const held = heldIfWidened(old?.opens, comment.opens);
  if (old?.message === text && !held) return undefined;
  const about = { path, line: source.positionAt(start).line + 1, text, foundBy, source, start, end };
  if (comment.range === 'closes' || (reason !== undefined && !isReasonOld)) return { ...about, reason };
  // A comment that no longer fits on its line is put above it.
  if (reason !== undefined && old?.message.replace('-line', '-next-line') === text && !held) return undefined;
  if (!old || held) return { ...about, atBase: { end: start + 1, text: 'x' }, held };
  // The lines of the code must stay where they are.
  const lineEnds = source.text.slice(start, end).replace(/[^\r\n]/g, '');
  return { ...about, atBase: { end, text: old.message + lineEnds } };
}

/**
 * A setting that was removed comes back where it moves no line: at the file's end. A line comment counts only before
 * the code, so it goes there, between line separators, which end a line for a compiler and not for us.
 */
function ifSetting({ path, issue }: Placed<Comment>, changes: BranchChanges): NewComment | undefined {
  if (!issue.setting) return undefined;
  const source = new SourceFile(path, changes.textNow(path) ?? '');
  const isLeading = issue.setting.startsWith('//');
  const end = isLeading ? startOfCode(source) : source.text.length;
  const separator = isLeading ? '\u2028' : '\n';
  const about = { path, line: 1, text: issue.message, foundBy: issue.foundBy, source, start: end, end };
  return { ...about, isRemoved: true, atBase: { end, text: separator + issue.setting + separator } };
}

function startOfCode({ path, text }: SourceFile): number {
  const before = (isComponent(path) ? /<script\b[^>]*>/ : /^#!.*/).exec(text);
  return before ? before.index + before[0].length : 0;
}

export function isBare({ atBase }: NewComment): boolean {
  return atBase !== undefined;
}

/** The files' text without the effect of the comments that have no reason. */
export function withoutNewComments(comments: NewComment[]): Map<string, Buffer> {
  const edits = new Map<string, Buffer>();
  const bare = comments.filter(isBare);
  for (const [path, inFile] of groupBy(bare, (comment) => comment.path)) {
    let text = inFile[0]?.source.text ?? '';
    for (const { start, atBase } of inFile.toSorted((left, right) => right.start - left.start))
      if (atBase) text = text.slice(0, start) + atBase.text + text.slice(atBase.end);
    edits.set(path, Buffer.from(inFile[0]?.source.bom ? `\uFEFF${text}` : text));
  }
  return edits;
}

function commentsIn(path: string, text: string | null, finders: FindSuppressions[]): Placed<Comment>[] {
  if (text === null) return [];
  // Tools can share a comment.
  const byStart = new Map<number, Suppression & Pick<Comment, 'foundBy'>>();
  for (const find of finders) {
    for (const it of find(text))
      byStart.set(it.start, { ...it, foundBy: [...(byStart.get(it.start)?.foundBy ?? []), find] });
  }
  const found = [...byStart.values()].sort((left, right) => left.start - right.start);
  if (found.length === 0) return [];
  const source = new SourceFile(path, text);
  const fingerprinter = new Fingerprinter(source, path);
  return found.map((suppression) => {
    const { start, end, range } = suppression;
    const [line, endLine] = [source.positionAt(start).line, source.positionAt(end).line];
    const issue = {
      ...suppression,
      source,
      opens: range === 'opens' ? rangeOf(suppression, found, text) : undefined,
      rule: range === 'closes' ? range : '',
      message: text.slice(start, end).replace(/\s+/g, ' '),
      fingerprint: fingerprinter.ofSpan({ start, end, line, endLine }),
    };
    return { path, issue };
  });
}

/** Whether an issue is on a line that a widened range held at the base too. */
export function wasInRange({ path, line }: ReportedIssue, comments: NewComment[]): boolean {
  return comments.some(
    (it) => it.path === path && it.held?.has(it.source.text.split('\n', line).at(-1)?.trim() ?? ''),
  );
}

/** Whether an issue is about one of these comments itself, such as that it is unused, and not about the code. */
export function isAboutComment(issue: ReportedIssue, comments: NewComment[]): boolean {
  return comments.some(({ path, source, start, end, atBase }) => {
    if (path !== issue.path) return false;
    const { start: from, end: to } = spanAt(source, issue);
    const isInside = /^[\s/*<!#{-]*$/.test(source.text.slice(from, start)) && to <= end + ' -->'.length;
    // An issue about a whole file stands at its first character, where the comment that hid it does too.
    return isInside && from < end && (atBase === undefined || to > from);
  });
}
