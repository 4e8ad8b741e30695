import {
  diskOf,
  forwardSlashes,
  isInside,
  listSome,
  relativePath,
  type Context,
  type Inputs,
  type Task,
} from '@betterest/kit';
import { allFolders, followConfigsOnDisk, isInstalled, topOf } from '@betterest/project';
import { requireCache } from '../eslintrc-plugins.js';
import type { Job } from '../find-jobs.js';
import type { Message } from '../linter.js';
import type { Plan } from '../plan.js';
import { digestByRule } from '../recheck.js';
import type { Request } from '../request.js';
import { configsOfReaders, DeclaredReach } from './declared.js';
import { ReachKeys } from './keys.js';
import { Programs } from './programs.js';
import { NAMED_FILES, RESOLVES, type Reach } from './table.js';

/** What one file's findings depend on, besides its text. */
type FileMemo = {
  /** Of the config as it resolves for the file. Null if the file is to be linted again after any change. */
  config: string | null;
  /** By reach. Null for one that has no key. */
  keys: Record<Reach, string | null>;
  tsconfig?: string | undefined;
  /** A digest of each rule's messages. */
  said: Record<string, string>;
};

/** What a change may have altered in a file that is itself unchanged. */
export interface Doubt {
  reason: string;
  /** Undefined when the whole file must be linted. */
  rules?: Set<string>;
  said?: FileMemo['said'];
}

/** Keeps, for one test, a memo of each linted file, and tells from the earlier ones what a change has reached. */
export class Memos {
  readonly added = new Map<string, FileMemo>();
  readonly declared: DeclaredReach;
  /** The reaches of the test's files, those with earlier findings included. */
  readonly reaches = new Set<Reach>();
  private readonly linted: { path: string; job: Job; reaches: Reach[]; memo: Omit<FileMemo, 'keys'> }[] = [];
  private readonly tsconfigs = new Map<string, string | undefined>();
  private readonly parserConfigs = new Set<RegExp>();
  private readonly top: string;

  constructor(
    private readonly task: Task<Request>,
    home: string,
    private readonly context: Context,
  ) {
    this.top = topOf(task);
    const base = relativePath(this.top, task.package?.workspaceRoot ?? task.root);
    this.declared = new DeclaredReach(task.options.reach, home, base);
  }

  /** Null when the earlier findings of this unchanged file stand. */
  async doubtOf(path: string, job: Job): Promise<Doubt | null> {
    const { plan } = job;
    const memo = this.earlier(path);
    this.note(plan, Object.keys(memo?.keys ?? {}));
    if (memo?.config === null) return { reason: 'Their last findings could have come from any file.' };
    if (memo?.config !== plan.settings.configHash)
      return { reason: 'Their ESLint config resolves otherwise.' };
    const keys = await this.keysOf(path, job, Object.keys(memo.keys));
    const changed = Object.keys(keys).filter(
      (reach) => keys[reach] === null || keys[reach] !== memo.keys[reach],
    );
    if (changed.length === 0) return null;
    const isReached = (reaches: Reach[]): boolean => reaches.some((reach) => changed.includes(reach));
    const rules = [...plan.running.keys()].filter((rule) =>
      isReached(this.declared.ofRule(rule, plan.settings)),
    );
    const reason = `A change is within the reach of ${listSome(rules) || 'their parser'}: ${changed.join(', ')}.`;
    if (isReached(this.declared.ofReaders(plan.settings))) return { reason };
    this.added.set(path, { ...memo, keys, tsconfig: this.tsconfigs.get(path) });
    return { reason, rules: new Set(rules), said: memo.said };
  }

  /** Call it before a file is linted. A program that was kept from an earlier run must first see the edits. */
  async prepare(path: string, job: Job, text: string): Promise<void> {
    const reaches = this.declared.ofFile(job.plan, text);
    this.note(job.plan, reaches);
    if (!this.context.watching || !job.plan.settings.isTyped) return;
    await this.programs();
    if (reaches.includes('types') || reaches.includes('everything')) await this.tsconfigOf(path, job);
  }

  noteLint(path: string, job: Job, text: string, messages: Message[]): void {
    const { configHash, isTyped, hasUnknownBlocks } = job.plan.settings;
    // Whether a file is in a program, or how another parses, is not among the keys.
    const isLoose = messages.some(
      ({ fatal, message }) => (fatal && isTyped) || /^Parse errors in imported/.test(message),
    );
    const memo = { config: isLoose || hasUnknownBlocks ? null : configHash, said: digestByRule(messages) };
    this.linted.push({ path, job, reaches: this.declared.ofFile(job.plan, text), memo });
  }

  /** The configs among these places, with their helpers and the parsers' own configs. */
  async setupFrom(places: string[]): Promise<string[]> {
    const { top } = this;
    const disk = diskOf(this.context);
    // CommonJS lists what it has loaded, which covers what a config finds by a convention.
    const loaded = Object.keys(requireCache)
      .map(forwardSlashes)
      .filter((path) => isInside(top, path) && !isInstalled(path));
    const keys = await this.keys();
    const ofParsers = await Promise.all(Array.from(this.parserConfigs, (names) => keys.named(names)));
    const followed = await followConfigsOnDisk([...places, ...loaded], top, disk);
    return [...new Set([...places, ...followed, ...ofParsers.flat()])];
  }

  /** The files that rules read as their configs. */
  async configs(): Promise<string[]> {
    const keys = await this.keys();
    const names = [...this.reaches].flatMap(
      (reach) => NAMED_FILES[RESOLVES.test(reach) ? 'resolvers' : reach] ?? [],
    );
    return (await Promise.all(names.map((it) => keys.named(it)))).flat();
  }

  /** Completes the memos. It comes after all linting, since asking the checker can change how it words a type. */
  async finish(): Promise<Omit<Inputs, 'setup'>> {
    for (const { path, job, reaches, memo } of this.linted)
      this.added.set(path, {
        ...memo,
        keys: await this.keysOf(path, job, reaches),
        tsconfig: this.tsconfigs.get(path),
      });
    if (this.reaches.size === 0) return { openEnded: true, files: [] };
    const keys = await this.keys();
    keys.save();
    const ofPrograms = this.reaches.has('types') ? (await this.programs()).files : [];
    return {
      openEnded: true,
      crossFile: this.reaches.has('everything') ? 'all' : [],
      files: [...keys.files, ...ofPrograms],
      folders: await allFolders(this.top, diskOf(this.context)),
    };
  }

  private note({ settings }: Plan, reaches: Reach[]): void {
    for (const reach of reaches) this.reaches.add(reach);
    for (const names of configsOfReaders(settings)) this.parserConfigs.add(names);
  }

  private async keysOf(path: string, job: Job, reaches: Reach[]): Promise<FileMemo['keys']> {
    const keys: FileMemo['keys'] = {};
    for (const reach of reaches) {
      const key =
        reach === 'types'
          ? await (await this.programs()).keyOf(path, await this.tsconfigOf(path, job))
          : await (await this.keys()).of(reach, path);
      keys[reach] = key ?? null;
    }
    return keys;
  }

  private async tsconfigOf(path: string, { linter }: Job): Promise<string | undefined> {
    if (!this.tsconfigs.has(path))
      this.tsconfigs.set(
        path,
        await (await this.programs()).prepare(path, linter, this.earlier(path)?.tsconfig),
      );
    return this.tsconfigs.get(path);
  }

  private earlier(path: string): FileMemo | undefined {
    return this.task.earlier?.memos.get(path) as FileMemo | undefined;
  }

  private keys(): Promise<ReachKeys> {
    return ReachKeys.open(this.top, this.context);
  }

  private async programs(): Promise<Programs> {
    return Programs.open(this.top, await this.keys(), this.context);
  }
}
