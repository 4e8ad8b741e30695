import { acceptsIssue, acceptsValues, type GuardReview, type Hidden, type RunRequest } from '@betterest/core';
import { groupBy, placeForWaivers, type Waiver } from '@betterest/results';
import { otherRecords } from '../base/base-record.js';
import type { Branch } from './branch.js';
import { findHidden } from './find-hidden.js';

/** Finds what the branch hides, and each thing's reason. A reason that the request gives goes into the next record. */
export async function applyGuard(branch: Branch, { filters = [], accept }: RunRequest): Promise<GuardReview> {
  const { base, settings, outcome } = branch;
  const findings = await findHidden(branch, filters);
  // Each key pays for one thing.
  const unspent = groupBy(
    branch.waivers.flatMap(({ test, file, reason, covers }) =>
      covers.map((key) => ({ test, file, reason, key })),
    ),
    ({ test, file, key }) => JSON.stringify([test, file, key]),
  );
  const waivers = structuredClone(outcome.record.results.waivers ?? []);
  const place =
    accept &&
    placeForWaivers(
      outcome.record.text ?? '',
      otherRecords(settings.resultsPath),
      accept.reason + findings.hidden.map(({ key }) => key).join(),
    );
  const hidden = findings.hidden.map(({ key, ...it }): Hidden => {
    const { test, issue, cause } = it;
    const file = issue && branch.nameOf(issue.path);
    const given = unspent.get(JSON.stringify([test, file, key]))?.pop()?.reason;
    if (given !== undefined) return { ...it, reason: given };
    if (!accept || !(issue ? acceptsIssue(accept, issue) : acceptsValues(accept))) return it;
    addTo(waivers, {
      test,
      file,
      reason: accept.reason,
      cause,
      since: base.commit.slice(0, 8),
      covers: [key],
      place,
    });
    outcome.next.waivers = waivers;
    return { ...it, reason: accept.reason };
  });
  return { ...findings, hidden };
}

function addTo(waivers: Waiver[], waiver: Waiver): void {
  const parts = ['test', 'file', 'reason', 'cause', 'since'] as const;
  const same = waivers.find((other) => parts.every((part) => other[part] === waiver[part]));
  if (same) same.covers.push(...waiver.covers);
  else waivers.push(waiver);
}
