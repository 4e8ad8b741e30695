import { isDeepStrictEqual } from 'node:util';
import { splitRule } from './linter.js';
import type { Linter, Message, RuleChanges } from './linter.js';
import type { Plan } from './plan.js';
import type { RuleOptions } from './request.js';

export const INLINE_CONFIG = /(?:\/\*|<!--)\s*eslint\s/;

/** The rules that a file's comments configure. A key of their options may be taken for one. */
export function rulesInComments(text: string): string[] {
  const settings = text.split(INLINE_CONFIG).slice(1);
  return settings.flatMap((rest) => rest.split('*/', 1)[0]?.match(/[\w@][\w@/.-]*(?=["']?\s*:)/g) ?? []);
}

/** Rules whose findings depend on which variables other rules have marked as used. */
const READS_MARKS = /(^|\/)(no-unused-(vars|imports)|no-useless-assignment|prefer-const)$/;

/** Groups the tests of a file so that each gets from its group's one pass just what it would get alone. */
export function intoPasses<Job extends { linter: Linter; plan: Plan }>(jobs: Job[], text: string): Job[][] {
  const passes: Job[][] = [];
  for (const job of jobs) {
    const suits = ({ linter, plan }: Job): boolean =>
      linter === job.linter && tolerates(plan, job.plan, text) && tolerates(job.plan, plan, text);
    const pass = passes.find((members) => members.every(suits));
    if (pass) pass.push(job);
    else passes.push([job]);
  }
  return passes;
}

/** How the project's rules must change for one pass to serve all these plans. */
export function changesFor(plans: Plan[]): RuleChanges {
  const changes = new Map<string, RuleOptions>();
  for (const { settings, requested } of plans) {
    for (const rule of [...settings.active, ...requested.keys()]) {
      if (!plans.some(({ running }) => running.has(rule))) changes.set(rule, null);
    }
    for (const [rule, options] of requested) if (options) changes.set(rule, options);
  }
  return changes;
}

/** Whether a message from the pass that served `plans` belongs to this one of them. */
export function isFor(plan: Plan, plans: Plan[], { ruleId, fatal, severity }: Message): boolean {
  if (fatal) return true;
  if (plan.isQuiet && severity < 2) return false;
  if (!plan.countsAll) return ruleId !== null && Boolean(plan.requested.get(ruleId));
  return ruleId === null || plan.running.has(ruleId) || !plans.some(({ running }) => running.has(ruleId));
}

function tolerates(plan: Plan, other: Plan, text: string): boolean {
  const added: string[] = [];
  for (const [rule, options] of other.running) {
    const own = plan.running.get(rule);
    if (!own) added.push(rule);
    else if (!isDeepStrictEqual(own, options)) return false;
  }
  // Another test's rule is raised to an error, which would bring a warning through `--quiet`.
  if (plan.countsAll && (plan.isQuiet || dependsOnAllRules(plan, text))) {
    const turnsOnMore = [...other.requested].some(([rule, options]) => options && !plan.requested.get(rule));
    return added.length === 0 && !turnsOnMore;
  }
  return !added.some(mayMarkVariables) || ![...plan.running.keys()].some((rule) => READS_MARKS.test(rule));
}

/** Whether one more rule could change messages that are not its own, or not be told apart by its name. */
export function dependsOnAllRules({ settings }: Plan, text: string): boolean {
  const hasDirectivesToJudge = settings.reportsUnusedDirectives && text.includes('eslint-disable');
  return settings.hasProcessor || hasDirectivesToJudge || INLINE_CONFIG.test(text);
}

function mayMarkVariables(rule: string): boolean {
  const { plugin, name } = splitRule(rule);
  return plugin === '@typescript-eslint' ? name === 'no-unused-vars' : plugin !== '';
}
