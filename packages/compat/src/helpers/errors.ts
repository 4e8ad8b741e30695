export type BettererErrorDetail = string | Error;
export type BettererErrorDetails = readonly BettererErrorDetail[];

/** An error whose details are shown under its message. */
export class BettererError extends Error {
  readonly isBettererError = true;
  details: BettererErrorDetails;

  constructor(message: string, ...details: BettererErrorDetails) {
    super(message);
    this.details = details;
  }
}

export function isBettererError(error: unknown): error is BettererError {
  return Boolean((error as Partial<BettererError> | null | undefined)?.isBettererError);
}

/** Throws unless the check holds. */
export function invariantΔ(check: unknown, message: string, ...data: unknown[]): asserts check {
  if (!check) throw new BettererError(message, ...data.map((item) => JSON.stringify(item) ?? String(item)));
}
