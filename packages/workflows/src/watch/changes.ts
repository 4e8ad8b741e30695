import { basename, dirname } from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { absolutePath, GitIgnore, hashFile, isInside, isScript, remember, signatureOf } from '@betterest/kit';
import { tryStat, type PathTest } from '@betterest/kit';

export interface Watched {
  /** Watched with all that is in them, except what git ignores. */
  folders: string[];
  /** Watched wherever they are. */
  files: string[];
}

/** Collects the paths that change on disk. */
export class Changes {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly gitIgnores = new Map<string, GitIgnore>();
  private ignoreVersion = 0;
  private readonly touched = new Set<string>();
  private readonly states = new Map<string, { content: string; signature: string }>();

  constructor(
    private readonly onTouch: () => void,
    private readonly onError: (error: unknown) => void,
    private readonly isIgnored: PathTest,
  ) {}

  /** Resolves once changes to these are being seen. */
  async follow({ folders, files }: Watched): Promise<void> {
    const wanted = new Map<string, () => Promise<FSWatcher>>();
    const tops = folders.filter((folder) => !folders.some((other) => isInside(other, folder)));
    for (const top of tops) {
      const isSkipped = (path: string, isFolder: boolean): boolean =>
        path !== top && this.isSkipped(top, path, isFolder);
      wanted.set(`${this.ignoreVersion} ${top}`, () => this.start([top], isSkipped));
    }
    const isSeen = (path: string): boolean =>
      tops.some((top) => isInside(top, path) && !this.isSkipped(top, path, false));
    const named = new Set(files.filter((path) => !isSeen(path) && !this.isIgnored(path) && tryStat(path)));
    const parents = new Set([...named].map(dirname));
    if (named.size > 0) {
      wanted.set([...named].sort().join('\0'), () =>
        this.start([...parents], (path) => !parents.has(path) && !named.has(path), 0),
      );
    }

    // New ones start before old ones stop, so that no change falls between them.
    for (const [key, start] of wanted) if (!this.watchers.has(key)) this.watchers.set(key, await start());
    for (const [key, watcher] of this.watchers) {
      if (!wanted.has(key) && this.watchers.delete(key)) await watcher.close();
    }
  }

  /** The paths whose content differs from when they were last taken. A save that changes nothing is none. */
  take(): string[] {
    const changed = [...this.touched].filter((path) => {
      const [before, now] = [this.states.get(path), stateOf(path)];
      this.states.set(path, now);
      return before?.content !== now.content;
    });
    this.touched.clear();
    // Editors make a new temporary name for each save.
    if (this.states.size > 10_000) this.states.clear();
    if (changed.some((path) => basename(path) === '.gitignore')) {
      this.gitIgnores.clear();
      this.ignoreVersion++;
    }
    return changed;
  }

  /** For the end of a run: what was touched during it may have been read in a passing state. */
  distrustTouched(): void {
    for (const path of this.touched) if (this.wasWritten(path)) this.states.delete(path);
  }

  /** Whether a script has been saved since the last `take`. */
  hasNewSave(): boolean {
    return [...this.touched].some((path) => isScript(path) && this.wasWritten(path));
  }

  /** Takes a file's present content as known. */
  expect(path: string): void {
    this.states.set(path, stateOf(path));
  }

  async close(): Promise<void> {
    await Promise.all([...this.watchers.values()].map((watcher) => watcher.close()));
  }

  /** One save sends several events, and those that come late bring nothing new. */
  private wasWritten(path: string): boolean {
    return this.states.get(path)?.signature !== signatureAt(path);
  }

  private isSkipped(top: string, path: string, isFolder: boolean): boolean {
    const gitIgnore = remember(this.gitIgnores, top, () => new GitIgnore(top));
    // Generated code may be ignored and still decide the types of its neighbours.
    const isCode = !isFolder && /\.[cm]?[jt]sx?$/.test(path);
    return (
      this.isIgnored(path) || (isCode ? gitIgnore.has(dirname(path), true) : gitIgnore.has(path, isFolder))
    );
  }

  private start(
    paths: string[],
    isSkipped: (path: string, isFolder: boolean) => boolean,
    depth?: number,
  ): Promise<FSWatcher> {
    const touch = (path: string): void => {
      if (isSkipped(path, tryStat(path)?.isDirectory() ?? false)) return;
      this.touched.add(path);
      this.onTouch();
    };
    const watcher = watch(paths, {
      ...(depth !== undefined && { depth }),
      ignoreInitial: true,
      atomic: false,
      followSymlinks: false,
      ignored: (path, stats) => stats !== undefined && isSkipped(absolutePath(path), stats.isDirectory()),
    });
    watcher.on('all', (_, path) => touch(absolutePath(path))).on('error', this.onError);
    // Chokidar drops a change that follows another closely or keeps the mtime; its raw events do not.
    watcher.on('raw', (_, name, details) => {
      const { watchedPath } = details as { watchedPath?: string };
      if (watchedPath && name && tryStat(watchedPath)?.isDirectory()) touch(absolutePath(watchedPath, name));
    });
    return new Promise((resolve) => watcher.once('ready', () => resolve(watcher)));
  }
}

function stateOf(path: string): { content: string; signature: string } {
  return { signature: signatureAt(path), content: contentOf(path) };
}

function signatureAt(path: string): string {
  const stats = tryStat(path);
  return stats?.isFile() ? signatureOf(stats) : contentOf(path);
}

function contentOf(path: string): string {
  const stats = tryStat(path);
  return stats?.isDirectory() ? `folder ${stats.ino}` : hashFile(path);
}
