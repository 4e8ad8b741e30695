/** Text that is not a results file that we can trust. */
export class ResultsError extends Error {
  override readonly name = 'ResultsError';

  constructor(
    readonly code: 'RESULTS_DAMAGED' | 'RESULTS_CONFLICTED' | 'RESULTS_TOO_NEW',
    /** 1-based. */
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

export function damaged(line: number, problem: string): ResultsError {
  return new ResultsError('RESULTS_DAMAGED', line, problem);
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}
