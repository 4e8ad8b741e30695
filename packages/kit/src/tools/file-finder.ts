import { statSync } from 'node:fs';
import { groupBy } from '@betterest/results';
import { realPath } from '../files/paths.js';

/**
 * Gives the one of these files that a tool means by a path. It may have come through a link, or be in another
 * letter case or Unicode form that the disk takes for the same.
 */
export function fileFinder(files: readonly string[]): (path: string) => string | undefined {
  const exact = new Set(files);
  let bySpelling: Map<string, string[]> | undefined;
  return (path) => {
    if (exact.has(path)) return path;
    bySpelling ??= groupBy(files, spellingOf);
    const identity = identityOf(path);
    return identity && bySpelling.get(spellingOf(path))?.find((file) => identityOf(file) === identity);
  };
}

function spellingOf(path: string): string {
  return realPath(path).normalize('NFC').toLowerCase();
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${String(dev)}:${String(ino)}`;
  } catch {
    return undefined;
  }
}
