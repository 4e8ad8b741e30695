import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { digest } from '../base/digest.js';
import { remember } from '../base/remember.js';
import { hashFile } from './file-hash.js';
import { listFiles, type Listing } from './list-files.js';
import { absolutePath, ancestors, isFolder, isInside, realPath, tryStat } from './paths.js';
import { readSource, toSource } from './read-source.js';
import type { SourceFile } from './source-file.js';

/** The disk as one run sees it: each folder is listed once, and each file read once. */
export class DiskView {
  readonly startedAt = Date.now();
  private readonly listings = new Map<string, Listing>();
  private readonly listed = new Set<string>();
  private readonly absent = new Set<string>();
  private readonly sources = new Map<string, SourceFile | null>();
  private readonly folders = new Map<string, Map<string, string> | null>();
  private readonly hashes = new Map<string, string>();
  private readonly values = new Map<string, unknown>();

  /** The files under a folder that git does not ignore. */
  async list(folder: string): Promise<string[]> {
    const known = this.listings.get(folder);
    if (known) return known.files;
    const outer = [...this.listings].find(([listed]) => isInside(listed, folder))?.[1];
    // A listing stops at a linked folder, so a glob that leads into one needs its own.
    const isCovered = outer !== undefined && realPath(folder) === folder;
    const listing = isCovered
      ? { files: outer.files.filter((path) => isInside(folder, path)), absent: [] }
      : isFolder(folder)
        ? await listFiles(folder)
        : { files: [], absent: [] };
    this.listings.set(folder, listing);
    for (const path of listing.files) this.listed.add(path);
    for (const path of listing.absent) this.absent.add(path);
    return listing.files;
  }

  /** All that this run has listed so far. */
  listedFiles(): string[] {
    return [...this.listed];
  }

  wasListed(path: string): boolean {
    return this.listed.has(path);
  }

  /** Whether git knows this path but has not checked it out. */
  isAbsent(path: string): boolean {
    return this.absent.size > 0 && ancestors(path).some((it) => this.absent.has(it));
  }

  /** Null for a binary file. `bytes` saves reading it again. */
  read(path: string, bytes?: Buffer): SourceFile | null {
    return remember(this.sources, path, () => (bytes ? toSource(path, bytes) : readSource(path)));
  }

  /** Empty for a missing file. `willRead` keeps its text, so that it is read only once. */
  hash(path: string, willRead = false): string {
    return remember(this.hashes, path, () => hashFile(path, (bytes) => willRead && this.read(path, bytes)));
  }

  /** Of the names in a folder, without those that our own runs bring. */
  hashEntries(folder: string): string {
    const names = this.entries(folder)?.keys();
    const isOurs = (name: string): boolean => /^(\.betterer\.(results|cache)|\.cache$)/.test(name);
    return names
      ? digest(
          [...names]
            .filter((name) => !isOurs(name))
            .sort()
            .join('/'),
        )
      : this.hash(folder);
  }

  /** Whether a tool that has read this file during the run saw the content that is hashed here. */
  isSteady(path: string): boolean {
    const stats = tryStat(path);
    if (!stats) return this.hash(path) === '' && !this.wasListed(path);
    return !stats.isFile() || stats.ctimeMs < this.startedAt + 1;
  }

  /** One value per key and run, for what follows from the files as they are now. */
  once<Value>(key: string, create: () => Value): Value {
    return remember(this.values, key, create) as Value;
  }

  wasBinary(path: string): boolean {
    return this.sources.get(path) === null;
  }

  /** The path on disk for a recorded one: exact in case, so that a rename to another case is seen. */
  find(path: string): string | null {
    const parent = dirname(path);
    if (parent === path || this.listings.has(path)) return path;
    const folder = this.find(parent);
    const name = folder === null ? undefined : this.entries(folder)?.get(basename(path).normalize('NFC'));
    return folder === null || name === undefined ? null : absolutePath(folder, name);
  }

  /** A folder's entries by their names in form NFC. Null when it cannot be listed. */
  entries(folder: string): Map<string, string> | null {
    return remember(this.folders, folder, () => {
      try {
        return new Map(readdirSync(folder).map((name) => [name.normalize('NFC'), name]));
      } catch {
        return null;
      }
    });
  }
}
