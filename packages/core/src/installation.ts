import { dirname, join } from 'node:path';

declare const BETTEREST_VERSION: string | undefined;

/** The build supplies it. */
export const VERSION = typeof BETTEREST_VERSION === 'string' ? BETTEREST_VERSION : 'unbuilt';

/** The path of a file that the build puts beside the bundle. */
export function shippedFile(name: string): string {
  return join(dirname(import.meta.filename), name);
}
