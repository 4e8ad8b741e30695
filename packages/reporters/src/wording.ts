import { stripVTControlCharacters } from 'node:util';
import type { Inherited, RunSummary, Status, TestSummary } from '@betterest/core';
import { plural, relativePath } from '@betterest/kit';

export const STATUS_WORDS: Record<Status, string> = {
  new: 'is new',
  better: 'got better',
  same: 'stayed the same',
  worse: 'got worse',
  accepted: 'got worse, accepted',
  skipped: 'was skipped',
  failed: 'could not be measured',
  obsolete: 'is not in the config',
  removed: 'was removed',
};

/** The status, unless the counts beside it would belie that. */
export function statusWords({ status, kind, added, before, now }: TestSummary): string {
  const hasFallen = kind === 'issues' && Number(now) < Number(before);
  if (hasFallen && status === 'same') return 'now measures less';
  return hasFallen && status === 'worse' && added.length > 0
    ? `has ${plural(added.length, 'new issue')}`
    : STATUS_WORDS[status];
}

/** CI services name a file from the top of the repository. */
export function servicePath(summary: RunSummary, path: string): string {
  return relativePath(summary.repositoryRoot ?? summary.cwd, path);
}

/** A count or a value in a few characters. Empty where there is none. */
export function brief(value: unknown): string {
  return value === undefined ? '' : shorten(JSON.stringify(value), 60);
}

export function shorten(text: string, length: number): string {
  // The cut must not leave half of a surrogate pair.
  return text.length > length ? `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…` : text;
}

/** Without colour codes, and with a mark for each character that a log or XML cannot hold. */
export function printable(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/\r\n?/g, '\n')
    .replace(/(?![\t\n])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}

/** Why the base's code has an issue that its record lacks. */
export const INHERITED_WORDS: Record<Inherited['cause'], string> = {
  base: "The base's own code fails this way with the tools that are installed now.",
  tools: "The base's code fails this way too, and this branch upgrades the tools.",
  config: "The base's code fails this way only under this branch's stricter config.",
};

export const SILENCED_ADVICE =
  'A silenced issue is not fixed. Replace the escape with a real type or a check.';

/** Such as `2 new, 95 fixed`, without the zeros. */
export function counted(counts: Record<string, number>): string[] {
  return Object.entries(counts).flatMap(([word, count]) => (count > 0 ? `${count} ${word}` : []));
}

/** Such as `815 → 720`. */
export function fromTo({ before, now }: { before?: unknown; now?: unknown }): string {
  return [before, now].map(brief).filter(Boolean).join(' → ');
}
