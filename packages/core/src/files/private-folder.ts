import { lstatSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * A place for compiled code: outside the project, which `ci` must leave alone, and closed to other users.
 * Null when there is none.
 */
export function privateFolder(): string | null {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `betterest-code-${user ?? 0}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = lstatSync(folder);
    return user === undefined || (uid === user && (mode & 0o022) === 0) ? folder : null;
  } catch {
    return null;
  }
}
