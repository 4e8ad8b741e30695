// The one bundle behind the package's entry points: `import`, the command, and its worker threads.
import { configApi, publicApi } from '@betterest/api';
import { serveJobs } from '@betterest/core';

export const api = { ...publicApi };

export async function startCommand(): Promise<void> {
  const { runSupervised } = await import('./supervised.js');
  await runSupervised();
}

export function startWorker(): Promise<void> {
  return serveJobs(configApi);
}
