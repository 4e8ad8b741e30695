import type { Tool } from '@betterest/kit';
import { isAtLeast } from './version.js';

export interface StrictnessFlag {
  flag: string;
  /** For `typescript()`: the flag, and any other that the compiler demands with it. */
  options: Record<string, true>;
  /** A tsconfig sets it to false, so that `strict` alone leaves it off. */
  refused?: boolean;
}

interface Flag {
  name: string;
  /** Whether `strict` is its default. */
  strict?: true;
  since?: [major: number, minor: number];
  onSince?: [major: number, minor: number];
  needs?: string;
}

export const FLAGS: Flag[] = [
  { name: 'strict', onSince: [6, 0] },
  { name: 'noImplicitAny', strict: true },
  { name: 'strictNullChecks', strict: true },
  { name: 'strictFunctionTypes', strict: true },
  { name: 'strictBindCallApply', strict: true },
  { name: 'strictPropertyInitialization', strict: true, needs: 'strictNullChecks' },
  { name: 'strictBuiltinIteratorReturn', strict: true, since: [5, 6] },
  { name: 'noImplicitThis', strict: true },
  { name: 'useUnknownInCatchVariables', strict: true },
  { name: 'noUncheckedIndexedAccess', needs: 'strictNullChecks' },
  { name: 'exactOptionalPropertyTypes', needs: 'strictNullChecks' },
  { name: 'noImplicitOverride' },
  { name: 'noImplicitReturns' },
  { name: 'noFallthroughCasesInSwitch' },
  { name: 'noPropertyAccessFromIndexSignature' },
  { name: 'noUncheckedSideEffectImports', since: [5, 6], onSince: [6, 0] },
  { name: 'noUnusedLocals' },
  { name: 'noUnusedParameters' },
];

export function isOn(name: string, options: Record<string, unknown>, tool: Tool): boolean {
  const { strict, onSince } = FLAGS.find((flag) => flag.name === name) ?? {};
  const byDefault = strict ? isOn('strict', options, tool) : onSince && isAtLeast(tool, ...onSince);
  return Boolean(options[name] ?? byDefault);
}

function isPartOfStrict(name: string): boolean {
  return FLAGS.some((flag) => flag.name === name && flag.strict);
}

/** The fewest options that turn all these flags on. */
export function optionsThatBite(flags: StrictnessFlag[]): Record<string, true> {
  const hasStrict = flags.some(({ flag }) => flag === 'strict');
  const refused = new Set(flags.filter((it) => it.refused).map(({ flag }) => flag));
  const isImplied = (name: string): boolean => hasStrict && isPartOfStrict(name) && !refused.has(name);
  const all = flags.flatMap(({ options }) => Object.entries(options));
  return Object.fromEntries(all.filter(([name]) => !isImplied(name)));
}
