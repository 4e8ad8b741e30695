import type { BaseReview, ChangeSinceBase } from '@betterest/core';
import { brief, counted, fromTo } from './wording.js';

/** The tests that the branch has changed. */
export function changedSince(base: BaseReview | undefined): ChangeSinceBase[] {
  return (base?.changes ?? []).filter((it) => brief(it.before) !== brief(it.now) || tally([it]) !== '');
}

/** Such as `815 → 720 since main, 95 fixed`. */
export function describeChange(change: ChangeSinceBase, ref: string): string {
  return [`${fromTo(change)} since ${ref}`, tally([change])].filter(Boolean).join(', ');
}

/** What a reviewer must look at comes first. */
export function tally(changes: ChangeSinceBase[]): string {
  const total = (countOf: (change: ChangeSinceBase) => number): number =>
    changes.reduce((sum, change) => sum + countOf(change), 0);
  return counted({
    new: total((it) => it.added),
    silenced: total((it) => it.silenced),
    accepted: total((it) => it.accepted),
    fixed: total((it) => it.fixed.length),
    'not measured': total((it) => it.notMeasured),
    'out of scope': total((it) => it.outOfScope),
  }).join(', ');
}
