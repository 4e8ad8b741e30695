import { readFileSync } from 'node:fs';
import type { ConfigApi, Outcome, Settings } from '@betterest/core';
import { absolutePath, decode, isFile, isFolder, signatureOf, tryStat } from '@betterest/kit';
import { outsideHook } from '../tree/environment.js';
import { Mirror } from '../tree/mirror.js';
import { putFile } from '../tree/put-file.js';
import { workingTree } from '../tree/tree.js';
import type { Changes } from './changes.js';
import { Watcher } from './watcher.js';

/** How things stand with the unsaved text. Its outcome has the mirror's paths. */
export interface LiveState {
  outcome: Outcome;
  /** Tests whose issues are still those of an earlier text. */
  pending: string[];
  /** Files that have been edited since this run began. */
  outdated: Set<string>;
}

/** A file as the editor shows it. */
export interface ShownFile {
  text: string;
  /** Whether the file has existed since it was opened. A new one has not, until its first save. */
  wasOnDisk: boolean;
}

interface OpenFile extends ShownFile {
  hasEdits: boolean;
  /** The file was renamed, deleted or replaced on disk, so this text is no part of the tree. */
  isStale: boolean;
}

export interface UnsavedListener {
  onState(state: LiveState): void;
  onError(error: unknown): void;
  /** Packages were installed, which only a new watcher can see. */
  onInstall(): void;
}

// One of these is written at the end of every install.
const INSTALL_MARKS = ['.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];
const INSTALL_POLL_MS = 2000;
// Both halves of a rename must reach the mirror together, and their news does not come at once.
const GATHER_MS = 100;

/** Watch mode on the tree that an editor shows: the working folder, with the unsaved text laid over it. */
export class UnsavedWatcher {
  /** The latest, for files that are opened without a change. */
  state: LiveState | undefined;
  private readonly open = new Map<string, OpenFile>();
  private editedInRun = new Set<string>();
  /** A file has gone or the record has changed under the run, which may have seen half of that. */
  private isDisturbed = false;
  private isRunOwed = false;
  private readonly watcher: Watcher;

  private constructor(
    readonly mirror: Mirror,
    private readonly settings: Settings,
    api: ConfigApi,
    listener: UnsavedListener,
  ) {
    const show = (outcome: Outcome, pending: string[] = []): void => {
      this.isRunOwed ||= this.isDisturbed;
      if (this.isDisturbed) return;
      listener.onState((this.state = { outcome, pending, outdated: new Set(this.editedInRun) }));
    };
    this.watcher = new Watcher(
      settings,
      api,
      {},
      {
        onStart: ({ selected }) => {
          this.editedInRun = new Set();
          mirror.prepareFor(selected, settings);
        },
        onAnswer: show,
        onEnd: show,
        onError: (error) => {
          this.state = undefined;
          listener.onError(error);
        },
      },
    );
  }

  /** Watches until `work` ends. Whatever watch mode records goes to the mirror's copy of the record. */
  static async use(
    settings: Settings,
    api: ConfigApi,
    listener: UnsavedListener,
    work: (watcher: UnsavedWatcher) => Promise<void>,
  ): Promise<void> {
    const { Changes } = await import('./changes.js');
    const { top } = await workingTree(settings);
    let onTouch = (): void => undefined;
    const changes = new Changes(
      () => onTouch(),
      listener.onError,
      () => false,
    );
    // Before the copy is made, so that no change falls between the two.
    await changes.follow({ folders: [top], files: [settings.resultsPath] });
    const installed = installState(top);
    const poll = setInterval(() => installState(top) === installed || listener.onInstall(), INSTALL_POLL_MS);
    const inMirror = async (mirror: Mirror): Promise<void> => {
      await (await workingTree(settings)).layOut(mirror);
      mirror.borrowCache(settings, { shared: true });
      await mirror.enter(settings, async (mirrored) => {
        const self = new UnsavedWatcher(mirror, mirrored, api, listener);
        let timer: NodeJS.Timeout | undefined;
        const copy = (): void => {
          timer = undefined;
          try {
            self.copyChanges(changes);
          } catch (error) {
            listener.onError(error);
          }
        };
        onTouch = () => void (timer ??= setTimeout(copy, GATHER_MS));
        copy();
        await self.watcher.start();
        void self.watcher.run();
        void self.watcher.warmUp();
        await work(self).finally(() => {
          onTouch = () => undefined;
          clearTimeout(timer);
          return self.watcher.stop({ save: false });
        });
      });
    };
    await outsideHook(() => Mirror.use(top, inMirror)).finally(() => (clearInterval(poll), changes.close()));
  }

  /** Null goes back to the saved text. False if no run will follow, since the tree had this text already. */
  edit(path: string, shown: ShownFile | null): boolean {
    const copy = this.mirror.pathOf(path);
    // A config is code, and must not run half typed.
    if (copy === this.settings.resultsPath || this.settings.configPaths.includes(copy)) return false;
    if (shown) this.open.set(path, { ...shown, hasEdits: true, isStale: false });
    else this.open.delete(path);
    return this.update(path);
  }

  /** Whether the editor still shows a text that git or another program has since taken away. */
  isStale(path: string): boolean {
    return this.open.get(path)?.isStale === true;
  }

  /** A file's issues with their fixes, by test. */
  fixesIn(path: string): ReturnType<Watcher['fixesIn']> {
    return this.watcher.fixesIn(this.mirror.pathOf(path));
  }

  private copyChanges(changes: Changes): void {
    for (const path of changes.take()) if (!isFolder(path)) this.update(path);
  }

  /** Edits win over the disk, but do not bring back a file that is gone: after a rename it would count twice. */
  private update(path: string): boolean {
    const saved = savedBytes(path);
    const file = this.open.get(path);
    if (!file) return this.put(path, saved);
    const isSaved = saved !== null && isShownAs(decode(saved)?.text, file.text);
    file.wasOnDisk ||= saved !== null;
    file.hasEdits &&= !isSaved;
    file.isStale = saved === null ? file.wasOnDisk : !isSaved && !file.hasEdits;
    return this.put(path, file.isStale ? saved : Buffer.from(file.text));
  }

  private async distrustRun(): Promise<void> {
    this.isDisturbed = true;
    await this.watcher.settled();
    const { isRunOwed } = this;
    [this.isDisturbed, this.isRunOwed] = [false, false];
    if (isRunOwed) await this.watcher.run();
  }

  private put(path: string, bytes: Buffer | null): boolean {
    if (!putFile(this.mirror, path, bytes)) return false;
    if (bytes === null || this.mirror.pathOf(path) === this.settings.resultsPath) void this.distrustRun();
    this.editedInRun.add(path);
    this.state?.outdated.add(path);
    return true;
  }
}

/** Editors drop a byte-order mark, and give all lines of a file the same end. */
export function isShownAs(saved: string | undefined, shown: string): boolean {
  const plain = (text: string): string => text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  return saved !== undefined && plain(saved) === plain(shown);
}

function savedBytes(path: string): Buffer | null {
  try {
    return isFile(path) ? readFileSync(path) : null;
  } catch {
    // It has just gone, and the news of that is on its way.
    return null;
  }
}

function installState(top: string): string {
  const marks = INSTALL_MARKS.map((name) => tryStat(absolutePath(top, 'node_modules', name)));
  return marks.map((stats) => stats && signatureOf(stats)).join();
}
