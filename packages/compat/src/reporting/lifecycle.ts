/** One level of reporting: the context, a suite or a run. */
export class Lifecycle<Summary> {
  private settle!: { resolve(summary: Summary): void; reject(error: Error): void };
  private readonly started: Promise<PromiseSettledResult<unknown>[]>;

  /** The start hooks are not waited for yet, since they may themselves wait for this level to end. */
  constructor(startHooks: ((lifecycle: Promise<Summary>) => unknown)[]) {
    const promise = new Promise<Summary>((resolve, reject) => (this.settle = { resolve, reject }));
    // No hook has to look at it.
    promise.catch(() => undefined);
    this.started = Promise.allSettled(startHooks.map(async (hook) => hook(promise)));
  }

  async end(summary: Summary): Promise<void> {
    this.settle.resolve(summary);
    await this.finishHooks(undefined);
  }

  async fail(error: Error): Promise<void> {
    this.settle.reject(error);
    await this.finishHooks(error);
  }

  /** A hook that only passes the level's own error on has not failed. */
  private async finishHooks(expected: Error | undefined): Promise<void> {
    for (const hook of await this.started)
      if (hook.status === 'rejected' && (!expected || hook.reason !== expected)) throw hook.reason;
  }
}
