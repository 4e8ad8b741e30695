import { stripVTControlCharacters } from 'node:util';
import { RatchetError, type Evidence } from '@betterest/kit';
import type { Message } from './linter.js';
import { rulesInComments } from './passes.js';
import type { Plan } from './plan.js';
import { tool } from './tool.js';

/** What ESLint reports under no rule's name. */
const OWN_RULES = ['parse-error', 'unused-directive', 'inline-config'];
/** typescript-eslint says so once in each file, at line 0. */
const NEEDS_OPTION = /^This rule requires the `(\w+)` compiler option/;
const FILE_WIDE = /^(?:#!.*|\s|\/\/.*|\/\*(?:(?!\*\/)[^])*\*\/)*/;

/** Whether a message is a rule's complaint about the tsconfig, which says nothing of the code. */
export function isComplaint({ message }: Message): boolean {
  return NEEDS_OPTION.test(message);
}

/** `unheard` are the messages that the test does not count. */
export function evidenceOf(
  { running, isQuiet }: Plan,
  text: string,
  unheard: Message[],
  needsImports: (rule: string) => boolean,
): Evidence {
  const skipped = Object.fromEntries(
    turnedOffIn(text).map((rule) => [rule, 'A comment turns the rule off for the whole file.']),
  );
  const notices = new Set<string>();
  for (const { ruleId, message, severity } of unheard) {
    const option = NEEDS_OPTION.exec(message)?.[1];
    if (ruleId === null) continue;
    if (option) notices.add((skipped[ruleId] = `${ruleId} needs ${option}, which the tsconfig leaves off.`));
    else if (isQuiet && severity < 2) skipped[ruleId] = 'The rule only warns, and the test has --quiet.';
  }
  const rules = [...running.keys(), ...rulesInComments(text)];
  return {
    rules: [...OWN_RULES, ...rules],
    skipped,
    needImports: rules.filter(needsImports),
    notice: [...notices].join(' ') || undefined,
  };
}

/** By a setting anywhere in the file, or by a range that opens before the code and never closes. */
function turnedOffIn(text: string): string[] {
  const comments = text.includes('eslint') ? tool.suppressions(text) : [];
  const codeStart = comments.some(({ range }) => range === 'closes')
    ? 0
    : (FILE_WIDE.exec(text)?.[0].length ?? 0);
  return comments
    .filter(({ setting, range, start }) => setting !== undefined || (range === 'opens' && start < codeStart))
    .flatMap(({ start, end }) => tool.silenced(text.slice(start, end), `/* ${text.slice(start, end)} */`))
    .map((rule) => (rule === 'eslint-disable' ? '*' : rule));
}

/** A rule that cannot work may print a warning and report nothing, as Nx's do without their project graph. */
export async function refusingSkips<T>(plans: Plan[], lint: () => Promise<T>): Promise<T> {
  let printed = '';
  const restore = [process.stdout, process.stderr].map((stream) => {
    const { write } = stream as { write: (...parts: unknown[]) => boolean };
    const tap = (...parts: unknown[]): boolean => {
      printed += String(parts[0]);
      return write.apply(stream, parts);
    };
    Object.assign(stream, { write: tap });
    return () => Object.assign(stream, { write });
  });
  const result = await lint().finally(() => restore.forEach((undo) => undo()));
  const warning =
    /\b(rule|check)\b.{0,40}\bskipp|\bskipping\b.{0,40}\brule\b/i.test(printed) &&
    stripVTControlCharacters(printed).trim();
  if (!warning) return result;
  const isNx = plans.some(({ running }) => [...running.keys()].some((rule) => /^@(nx|nrwl)\//.test(rule)));
  throw new RatchetError('ESLINT_RULE_SKIPPED', `A rule did not run, and printed: ${warning.slice(0, 500)}`, {
    hint: isNx
      ? 'Have Nx make its project graph first, with `npx nx show projects`.'
      : 'Give the rule what it asks for, or turn it off.',
  });
}
