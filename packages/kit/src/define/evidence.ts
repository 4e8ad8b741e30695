import { append } from '@betterest/results';
import type { Finding, Measurement, Task } from './adapter.js';

/**
 * What a tool examined in a file. Its silence is a fix only for a rule that ran. A name that ends in `*` stands for
 * all rules that start like it.
 */
export interface Evidence {
  /** The rules that were on. Leave it out if the tool does not say. */
  rules?: readonly string[] | undefined;
  /** Rules that did not run, or could not do their work, each with the cause as a whole sentence. */
  skipped?: Readonly<Record<string, string>> | undefined;
  /**
   * The rules whose findings rest on the modules that the file imports. `all` is a compiler's answer, and promises a
   * finding at each import that it cannot follow.
   */
  needImports?: readonly string[] | 'all' | undefined;
  /** Shown in every run that covers the file. */
  notice?: string | undefined;
}

export const RULE_IS_OFF = 'The rule is off for the file.';

export function namesRule(names: Iterable<string>, rule: string): boolean {
  return [...names].some(
    (name) => name === rule || (name.endsWith('*') && rule.startsWith(name.slice(0, -1))),
  );
}

/**
 * For a tool that does not say which rules are on. A recorded rule that has fallen silent in a file is forced on
 * there: if it then finds something, it was off.
 */
export async function probeSilentRules(
  { recorded = new Map<string, string[]>() }: Task,
  { findings, covered }: Measurement,
  force: (rule: string, files: string[]) => Promise<Finding[]>,
): Promise<(Evidence & { paths: string[] })[]> {
  const heard = new Set(findings.map(({ path, rule }) => `${rule} ${path}`));
  const silent = new Map<string, string[]>();
  for (const path of covered ?? [])
    for (const rule of recorded.get(path) ?? [])
      if (!heard.has(`${rule} ${path}`)) append(silent, rule, path);
  const skipped = new Map<string, Record<string, string>>();
  for (const [rule, files] of silent) {
    // What cannot be forced on, such as a plugin's rule or a parse error, has only the tool's word.
    const found = await force(rule, files).catch(() => []);
    for (const { path } of found.filter((it) => it.rule === rule))
      skipped.set(path, { ...skipped.get(path), [rule]: RULE_IS_OFF });
  }
  return Array.from(skipped, ([path, rules]) => ({ paths: [path], skipped: rules }));
}
