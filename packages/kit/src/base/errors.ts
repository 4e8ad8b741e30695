/** A fault that we can explain: the message says where and what, the hint what to do next. Exit code 2. */
export class RatchetError extends Error {
  override readonly name = 'RatchetError';
  readonly hint: string | undefined;

  constructor(
    /** Stable, for programs: `TOOL_MISSING`, `RESULTS_DAMAGED`, … */
    readonly code: string,
    message: string,
    options: { hint?: string | undefined; cause?: unknown } = {},
  ) {
    super(message, 'cause' in options ? { cause: options.cause } : undefined);
    this.hint = options.hint;
  }
}

/** A mistake in how a config writes a test. */
export function invalidTest(message: string, hint: string): RatchetError {
  return new RatchetError('CONFIG_INVALID', message, { hint });
}

/** An error as plain data, so that it can pass between processes and stand in shard files. */
export interface Failure {
  code: string;
  /** With the messages of its causes, one a line. */
  message: string;
  hint?: string | undefined;
  /** Only for errors that we did not foresee. */
  stack?: string | undefined;
}

export function toFailure(error: unknown): Failure {
  const message = describeError(error);
  if (error instanceof RatchetError) return { code: error.code, message, hint: error.hint };
  return { code: 'UNEXPECTED', message, stack: isError(error) ? error.stack : undefined };
}

/** An error's message, followed by those of its causes. */
export function describeError(error: unknown, depth = 0): string {
  if (!isError(error)) return describeValue(error);
  const { details, errors } = error as { details?: unknown; errors?: unknown };
  const causes = depth < 5 ? [error.cause, details, errors].flat().filter((cause) => cause != null) : [];
  const lines = causes.map((cause) => describeError(cause, depth + 1));
  return [error.message || error.name, ...lines.filter((line) => !error.message.includes(line))].join('\n');
}

export function describeValue(value: unknown): string {
  return typeof value === 'string' ? value : process.getBuiltinModule('node:util').inspect(value);
}

/** The `code` of a Node.js system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return isError(error) ? (error as { code?: string }).code : undefined;
}

// Not instanceof: errors from another realm must count too.
function isError(value: unknown): value is Error {
  return typeof (value as Error | null | undefined)?.message === 'string';
}
