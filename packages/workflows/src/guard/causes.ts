import { basename, dirname } from 'node:path';
import type { LoadedTest, ReportedIssue } from '@betterest/core';
import { isInside } from '@betterest/kit';
import type { Branch } from './branch.js';
import { isBare, type NewComment } from './comments.js';
import type { Subject } from './subjects.js';

const MOST_NAMED = 3;

/** The change that hid something from a test, in words. Where several could have, the likeliest come first. */
export function causeOf(subject: Subject, branch: Branch, issue?: ReportedIssue): string {
  const { test, counterpart, change, comments } = subject;
  const { yardstick, changes, nameOf } = branch;
  const ofComment = ({ path, line, text, isRemoved }: NewComment): string =>
    isRemoved
      ? `removing the comment "${text}" from ${nameOf(path)}`
      : `the comment "${text}" at ${nameOf(path)}:${line}`;
  const ofFile = (path: string): string =>
    `${!changes.had(path) ? 'adding' : changes.has(path) ? 'editing' : 'deleting'} ${nameOf(path)}`;
  const ourConfigs = yardstick.ofConfig.map(nameOf).join(', ');
  if (change && change !== 'changed') return `the test being ${change}${ourConfigs && ` in ${ourConfigs}`}`;

  const bare = comments.filter(isBare);
  const nearby = issue ? nearestTo(issue, bare) : bare;
  if (issue && nearby[0] && [0, 1].includes(issue.line - nearby[0].line)) return ofComment(nearby[0]);
  const files = ownFirst(yardstick.ofTool((counterpart ?? test).name), test);
  const likeliest = issue ? files.filter((path) => pointsAt(issue, path, branch)) : [];
  const causes = [
    ...nearby.map(ofComment),
    ...likeliest.map(ofFile),
    ...(change ? [`a change to the test in ${ourConfigs}`] : []),
    ...files.filter((path) => !likeliest.includes(path)).map(ofFile),
  ];
  return oneOf(causes, 'another change to a config or a comment') || "a change to the tools' configs";
}

export function oneOf(causes: string[], rest: string): string {
  return [...causes.slice(0, MOST_NAMED), ...(causes.length > MOST_NAMED ? [rest] : [])].join(' or ');
}

/** Where a tool does not say what it reads, any config may be the cause, but most likely one that bears its name. */
function ownFirst(configs: string[], { definition }: LoadedTest): string[] {
  const isOwn = (path: string): boolean =>
    definition?.kind === 'issues' &&
    basename(path).toLowerCase().includes(definition.adapter.name.toLowerCase());
  return [...configs.filter(isOwn), ...configs.filter((path) => !isOwn(path))];
}

/** The last comment above the issue, or else the first in its file. */
function nearestTo({ path, line, endLine }: ReportedIssue, comments: NewComment[]): NewComment[] {
  const inFile = comments.filter((comment) => comment.path === path);
  const above = (limit: number): NewComment | undefined =>
    inFile.findLast((comment) => comment.line <= limit);
  const nearest = above(line) ?? above(endLine) ?? inFile[0];
  return nearest ? [nearest] : [];
}

/** Whether a config is a new one in a folder around the issue, or has come to name its file or its rule. */
function pointsAt({ path, rule }: ReportedIssue, config: string, { changes, settings }: Branch): boolean {
  const folder = dirname(config);
  if (!changes.had(config) && isInside(dirname(settings.resultsPath), folder)) return isInside(folder, path);
  const old = new Set(changes.textBefore(config)?.split(/\r?\n/));
  const added =
    changes
      .textNow(config)
      ?.split(/\r?\n/)
      .filter((line) => !old.has(line)) ?? [];
  // A config may nest a rule under its group.
  const names = [basename(path), basename(rule)].filter(Boolean);
  return added.some((line) => names.some((name) => line.includes(name)));
}
