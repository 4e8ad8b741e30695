import type { Comparison } from '@betterest/constraints';

export const BettererConstraintResult = { better: 'better', same: 'same', worse: 'worse' } as const;
export type BettererConstraintResult = Comparison;
