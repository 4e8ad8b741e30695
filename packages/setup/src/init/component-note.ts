import type { MeasuredIssues } from '@betterest/core';
import { isObject } from '@betterest/results';
import type { Draft } from '../config/draft.js';

const CHECKERS = new Map([
  ['svelte', 'svelte-check'],
  ['astro', 'astro check'],
]);

/** Why a type check must not be offered, if it cannot resolve components: each new import of one would fail it. */
export function componentNote({ name, args }: Draft, { files }: MeasuredIssues): string | undefined {
  const [kind] = [...files.values()]
    .flatMap(({ issues }) => issues)
    .flatMap(({ rule, message }) => (rule === 'TS2307' && /\.(vue|svelte|astro)'/.exec(message)?.[1]) || []);
  if (kind === undefined) return undefined;
  const lead = `Left out "${name}": plain TypeScript cannot resolve .${kind} files, so each new import of one would fail it.`;
  const checker = CHECKERS.get(kind);
  if (checker) return `${lead}\nRun \`${checker}\` with command() instead.`;
  const [tsconfig, options] = args;
  const flags = Object.keys(isObject(options) ? options : {}).map((flag) => `--${flag}`);
  const words = ['vue-tsc', '--noEmit', '-p', tsconfig, ...flags].map((word) =>
    JSON.stringify(word).replace(/^"([^'"]*)"$/, "'$1'"),
  );
  return `${lead}\nAdd this test instead: command([${words.join(', ')}], { format: 'tsc' })`;
}
