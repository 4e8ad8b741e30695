import type { ReportedIssue } from '@betterest/core';
import type { Escape, SourceFile } from '@betterest/kit';
import { spanAt } from './edited-file.js';

const MOST_STEPS = 3;

/**
 * The escapes that brought an issue back. One check takes them all out, so among several this goes by the code: the
 * escape around the issue, or else the first that its names lead to. More than one is left only if that cannot tell.
 * None is left for an issue that only the taking out has made.
 */
export function escapesBehind(issue: ReportedIssue, source: SourceFile, all: Escape[]): Escape[] {
  const { start, end } = spanAt(source, issue);
  const flagged = wordsOf(source.text.slice(start, end));
  const isPossible = ({ member, spares }: Escape): boolean =>
    (member === undefined || flagged.includes(member)) && !spares?.test(issue.rule);
  return likeliest(issue, source, all).filter(isPossible);
}

function likeliest(issue: ReportedIssue, source: SourceFile, escapes: Escape[]): Escape[] {
  const { start, end } = spanAt(source, issue);
  const inFile = escapes.filter(({ path }) => path === issue.path);
  const lineOf = (offset: number): number => source.positionAt(offset).line + 1;
  const distance = (it: Escape): number => Math.abs(it.start - start) + Math.abs(it.end - end);
  const nearest = (some: Escape[]): Escape[] =>
    some.toSorted((a, b) => distance(a) - distance(b)).slice(0, 1);
  const isAround = ({ scope }: Escape): boolean =>
    scope?.path === issue.path && scope.start <= start && end <= scope.end;
  const reachable = escapes.map((it) => ({ it, names: it.names.slice(isAround(it) ? 0 : it.scope?.names) }));
  const named = (code: string, among = reachable): Escape[] => {
    const found = namedIn(code, among, issue);
    // Several blocks of one function may have a variable of that name.
    const above = nearest(found.filter((it) => it.path === issue.path && it.start < start));
    return above.length > 0 ? above : found;
  };
  const local = reachable
    .filter(({ it }) => isAround(it))
    .map(({ it }) => ({ it, names: it.names.slice(0, it.scope?.names) }));
  const wider = withDeclarations(`${source.lineText(issue.line - 1)} ${issue.message}`, source, issue.line);
  const choices = [
    nearest(inFile.filter((it) => it.start === start || (it.start < start && end <= it.end))),
    // In `(user as any).name`, the issue is at `name`.
    nearest(inFile.filter((it) => it.end <= start && /^\)*\s*\??\.$/.test(source.text.slice(it.end, start)))),
    ...withDeclarations(source.text.slice(start, end), source, issue.line).map((code) => named(code)),
    nearest(inFile.filter((it) => lineOf(it.start) <= issue.endLine && issue.line <= lineOf(it.end))),
    ...wider.map((code) => named(code, local)),
    ...wider.map((code) => named(code)),
    inFile,
  ];
  return choices.find((some) => some.length > 0) ?? escapes;
}

/** Those in a declaration that the code names: its own type first, then in a type that the message names, then in this file. */
function namedIn(code: string, escapes: { it: Escape; names: string[] }[], issue: ReportedIssue): Escape[] {
  const [words, types] = [wordsOf(code), wordsOf(issue.message)];
  const ranked = escapes.flatMap(({ it, names }) => {
    const depth = it.names.findIndex((name) => names.includes(name) && words.includes(name));
    const isInType = it.names.slice(1).some((name) => types.includes(name));
    return depth < 0 ? [] : { it, rank: 4 * depth + 2 * Number(!isInType) + Number(it.path !== issue.path) };
  });
  const best = Math.min(...ranked.map(({ rank }) => rank));
  return ranked.filter(({ rank }) => rank === best).map(({ it }) => it);
}

/** Some code, then the lines above that declare its names, then those that declare theirs. */
function withDeclarations(code: string, source: SourceFile, line: number): string[] {
  const above = source.text.split('\n', line);
  const declarationOf = (word: string): string => {
    const name = word.replaceAll('$', '\\$');
    const declares = new RegExp(
      String.raw`\b(const|let|var|type|function|import)\b[^=]*\b${name}\b|\b${name}(\??:|[\w$, ]*\)? =>)`,
    );
    return above.findLast((text) => declares.test(text)) ?? '';
  };
  const steps = [code];
  while (steps.length < MOST_STEPS)
    steps.push(
      wordsOf(steps.at(-1) ?? '')
        .map(declarationOf)
        .join('\n'),
    );
  return steps;
}

function wordsOf(code: string): string[] {
  const words = new Set([
    ...(code.match(/[\w$]+/g) ?? []),
    ...(code.match(/(?<=['"])[\w@./-]+(?=['"])/g) ?? []),
  ]);
  return [...words].filter(
    (word) => !/^(const|let|var|type|function|import|export|return|as|from)$/.test(word),
  );
}
