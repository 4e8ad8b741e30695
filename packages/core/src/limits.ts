const MEBIBYTE = 1024 * 1024;

/** Past these we refuse with a clear error, where going on would exhaust time or memory. */
export const LIMITS = {
  sourceBytes: 32 * MEBIBYTE,
  resultsBytes: 256 * MEBIBYTE,
  issuesPerTest: 1_000_000,
  defaultTimeoutSeconds: 1800,
} as const;

export function mebibytes(bytes: number): string {
  return `${String(Math.ceil(bytes / MEBIBYTE))} MiB`;
}
