import { setTimeout as pause } from 'node:timers/promises';
import type { Results } from '@betterest/results';
import { forgetFaults, isOurs, knownFaults, ModuleLoader, Runner, store, TreeChanges } from '@betterest/core';
import type { ConfigApi, LiveListener, Outcome, RunRequest, Settings } from '@betterest/core';
import { globBases, isFile, isScript, readSource, selector } from '@betterest/kit';
import { type Fixable } from '../fix/offered-fixes.js';
import { testRoots } from '../tree/mirror.js';
import type { Changes, Watched } from './changes.js';
import { findFixes } from './find-fixes.js';
import { LiveRuns } from './live-runs.js';

export interface WatchRequest extends Pick<
  RunRequest,
  'filters' | 'includes' | 'excludes' | 'strictDeadlines' | 'update'
> {
  /** Globs, relative to the working directory, whose changes start no run. */
  ignores?: readonly string[];
}

export interface WatchListener extends LiveListener {
  /** The files whose change starts the next run. */
  onChange?(paths: string[]): void;
  onEnd(outcome: Outcome): Promise<void> | void;
  /** The config or the record is broken. Watching goes on. */
  onError(error: unknown): Promise<void> | void;
}

interface Turn {
  save: boolean;
  changed?: string[];
  measured?: RunRequest['measured'];
}

// Long enough for the steps of one save to count as one, short enough to go unnoticed.
const QUIET_MS = 10;
// Style sheets, and editors' swap and backup files.
const NOT_DATA = /(\.(css|s[ac]ss|less|sw[a-p])|~)$/;

/**
 * Repeats measure, judge and report as files change. Unasked, it records only the tests that are new at its start:
 * code that is cut and pasted back must be no regression, and a half-typed test no baseline.
 */
export class Watcher {
  /** The last run's outcome. Undefined while the config or the record is broken. */
  last: Outcome | undefined;
  private runner: Runner | undefined;
  private readonly live = new LiveRuns();
  private loader: ModuleLoader;
  private changes: Changes | undefined;
  private queue: Promise<void> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  /** New tests are recorded by the first run under which no file changes. */
  private hasRun = false;
  private tree: TreeChanges | undefined;
  /** Whether `last` is for the files and the request as they now are. */
  private isCurrent = false;
  private hasDataChanged = false;
  private isStopped = false;
  private isIgnored: (path: string) => boolean = () => false;

  constructor(
    private readonly settings: Settings,
    private readonly api: ConfigApi,
    private request: WatchRequest,
    private readonly listener: WatchListener,
  ) {
    this.loader = new ModuleLoader(api);
    this.configure(request);
  }

  /** Resolves once files are being watched. Call `run` for a first verdict. */
  async start(): Promise<void> {
    const { Changes } = await import('./changes.js');
    const isNoise = (path: string): boolean =>
      this.isIgnored(path) || (path !== this.settings.resultsPath && isOurs(path, this.settings));
    this.changes = new Changes(
      () => this.schedule(),
      (error) => void this.listener.onError(error),
      isNoise,
    );
    await this.changes.follow(this.watched());
  }

  /** Takes effect with the next run. */
  configure(changes: WatchRequest): void {
    this.request = { ...this.request, ...changes };
    this.isCurrent = false;
    const isKept = selector(this.settings.cwd, [], this.request.ignores ?? []);
    this.isIgnored = (path) => !isKept(path);
  }

  run(): Promise<void> {
    return this.enqueue(() => this.runNow({ save: false }));
  }

  /** Resolves when the work that has been asked for so far is done. */
  settled(): Promise<void> {
    return this.queue;
  }

  /** Loads the tools that the cache stood in for, while the first save is still to come. */
  warmUp(): Promise<void> {
    return this.enqueue(async () => {
      const { runner, last } = this;
      if (!runner || !last || this.isStopped) return;
      await runner.measurer.warmUp({
        tests: runner.config.tests.filter(({ name }) => last.measured.has(name)),
        record: last.record.results,
        disk: last.disk,
      });
    });
  }

  async fixesIn(path: string): Promise<Map<string, Fixable[]>> {
    let files = new Map<string, Fixable[]>();
    await this.enqueue(async () => {
      if (this.runner && this.last) files = await findFixes(this.runner, this.last, path);
    });
    return files;
  }

  /** Records the improvements. It measures only if something has changed since the last run. */
  save(): Promise<void> {
    return this.enqueue(async () => {
      // The news of a save may come just after the key.
      await pause(QUIET_MS);
      this.takeChanges();
      await this.runNow({ save: true, measured: this.isCurrent ? this.last?.measured : undefined });
    });
  }

  async stop({ save = true } = {}): Promise<void> {
    clearTimeout(this.timer);
    const saved = save ? this.save() : this.queue;
    this.isStopped = true;
    await saved;
    await Promise.all([this.changes?.close(), this.runner?.close()]);
  }

  private schedule(): void {
    clearTimeout(this.timer);
    const runIfChanged = async (): Promise<void> => {
      if (this.isStopped) return;
      const changed = this.takeChanges();
      if (changed.length === 0) return;
      this.listener.onChange?.(changed);
      await this.runNow({ save: false, changed });
    };
    this.timer = setTimeout(() => {
      if (this.changes?.hasNewSave()) this.live.interrupt();
      void this.enqueue(runIfChanged);
    }, QUIET_MS);
  }

  private takeChanges(): string[] {
    const paths = this.changes?.take() ?? [];
    this.hasDataChanged ||= paths.some((path) => this.mayBeData(path));
    if (paths.length > 0) this.isCurrent = false;
    return paths;
  }

  /** The config may have read it. One that is gone is most often the temporary file of a save. */
  private mayBeData(path: string): boolean {
    return !isScript(path) && !NOT_DATA.test(path) && path !== this.settings.resultsPath && isFile(path);
  }

  private enqueue(work: () => Promise<void>): Promise<void> {
    if (this.isStopped) return this.queue;
    return (this.queue = this.queue.then(work).catch((error: unknown) => this.listener.onError(error)));
  }

  private async runNow({ save, changed = [], measured }: Turn): Promise<void> {
    this.last = undefined;
    try {
      const runner = await this.currentRunner();
      const update = save && this.request.update === true;
      const request: RunRequest = { ...this.request, mode: 'watch', update, dryRun: !save, measured };
      this.isCurrent = true;
      const tree = this.hasRun || save ? undefined : (this.tree ??= new TreeChanges(this.settings)).start();
      const outcome = await this.live.run(
        (live, listener) => runner.run({ ...request, ...live }, listener),
        changed,
        this.listener,
      );
      const isFirst = outcome !== undefined && tree?.since(outcome.measured).length === 0;
      if (isFirst)
        outcome.summary.written =
          (await store(this.settings.resultsPath, outcome.record, withNewTests(outcome))) === 'written';
      this.hasRun ||= isFirst || save;
      this.last = outcome;
    } finally {
      await this.watchOn();
    }
    if (this.last) await this.listener.onEnd(this.last);
  }

  private async watchOn(): Promise<void> {
    this.changes?.distrustTouched();
    // Our own write must not start another run.
    if (this.last?.summary.written) this.changes?.expect(this.settings.resultsPath);
    if (!this.isStopped) await this.changes?.follow(this.watched());
  }

  private async currentRunner(): Promise<Runner> {
    // A test that killed the last process has been reported once, and gets another chance.
    const isRetry = this.runner !== undefined && Boolean(knownFaults()?.broken.length);
    if (isRetry) forgetFaults();
    const isStale = [...this.loader.sources].some(
      ([path, text]) => !isFile(path) || readSource(path)?.text !== text,
    );
    const isBroken = this.runner?.config.tests.some(({ failure }) => failure);
    if (this.runner && !isStale && !isRetry && !isBroken && !this.hasDataChanged) return this.runner;
    this.hasDataChanged = false;
    await this.runner?.close();
    this.runner = undefined;
    this.live.forget();
    this.loader = new ModuleLoader(this.api);
    return (this.runner = await Runner.load(this.settings, this.api, {
      watching: true,
      loader: this.loader,
    }));
  }

  private watched(): Watched {
    const { configPaths, resultsPath } = this.settings;
    const bases = (this.runner?.config.tests ?? []).flatMap(({ root, definition }) =>
      definition?.kind === 'issues' ? globBases(root, definition.include) : [],
    );
    // An install shows in the lock file, which saves watching each package.
    const inputs = (this.runner?.measurer.inputFiles ?? []).filter(
      (path) => !path.includes('/node_modules/'),
    );
    return {
      folders: [...testRoots(this.settings), ...bases],
      files: [resultsPath, ...configPaths, ...this.loader.sources.keys(), ...inputs],
    };
  }
}

function withNewTests({ record, next }: Outcome): Results {
  return {
    ...next,
    tests: new Map([...next.tests].map(([name, entry]) => [name, record.results.tests.get(name) ?? entry])),
  };
}
