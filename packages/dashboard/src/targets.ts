import { deserialise, meetsGoal, recordedIssueList, type LoadedTest } from '@betterest/core';
import { describeError, endOfDeadline, type FileDefinition, type ValueDefinition } from '@betterest/kit';
import { countIssues, type Entry, type IssuesEntry } from '@betterest/results';
import type { Target } from './model.js';

/** What the config asks of a recorded test, or a note on why that is not known. It measures nothing. */
export async function readTarget(
  { name, definition, failure }: LoadedTest,
  entry: Entry,
  resultsPath: string,
): Promise<Target | string> {
  const unknown = (why: string): string => `The goal and deadline of "${name}" are left out: ${why}`;
  if (!definition) return unknown(failure.message);
  const deadline = definition.deadline && endOfDeadline(definition.deadline);
  try {
    if (definition.kind === 'issues' && entry.kind === 'issues')
      return { ...(await issuesTarget(definition, entry, resultsPath)), deadline };
    if (definition.kind === 'value' && entry.kind === 'value')
      return {
        ...(await valueTarget(definition, deserialise(definition, entry.value, resultsPath))),
        deadline,
      };
    return unknown('its record is of another kind of test.');
  } catch (error) {
    return unknown(describeError(error));
  }
}

async function issuesTarget(
  { goal = 0 }: FileDefinition,
  entry: IssuesEntry,
  resultsPath: string,
): Promise<Target> {
  if (typeof goal === 'number') return { goal, goalMet: countIssues(entry) <= goal, better: 'lower' };
  return { goalMet: Boolean(await goal(recordedIssueList(entry, resultsPath))), better: 'lower' };
}

async function valueTarget(definition: ValueDefinition, value: unknown): Promise<Target> {
  const { goal } = definition;
  const better = typeof value === 'number' ? await directionOf(definition, value) : undefined;
  const goalMet = await meetsGoal(definition, value);
  return { goalMet, better, ...(typeof goal === 'number' && typeof value === 'number' && { goal }) };
}

async function directionOf(definition: ValueDefinition, value: number): Promise<Target['better']> {
  if ((await definition.constraint(value, value + 1)) === 'better') return 'lower';
  return (await definition.constraint(value + 1, value)) === 'better' ? 'higher' : undefined;
}
