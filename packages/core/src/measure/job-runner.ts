import { dirname } from 'node:path';
import { groupBy } from '@betterest/results';
import type { Context, Measurement, Task } from '../define/adapter.js';
import { RatchetError, toFailure } from '../errors.js';
import { tell } from '../faults/activity.js';
import { guard, nowAt } from '../faults/guard.js';
import { absolutePath, findRepositoryRoot, isInside, relativePath } from '../files/paths.js';
import type { Workspace } from '../files/workspace.js';
import { LIMITS, tooManyIssues } from '../limits.js';
import type { Config } from '../load/load-tests.js';
import type { Settings } from '../settings.js';
import type { Batch, Job, MeasuredFile } from './measured.js';
import { selectorOf, type FileTestAt } from './test-files.js';
import { toMeasuredFile } from './to-issues.js';

export type JobFlags = Pick<Context, 'watching' | 'fixing' | 'legacy' | 'cacheFolder'>;

/** Calls adapters on one thread, and keeps their tools warm between calls. */
export class JobRunner {
  private readonly kept = new Map<string, { value: unknown; dispose(): unknown }>();

  constructor(
    private readonly settings: Settings,
    private readonly config: Config,
  ) {}

  /** Never throws: each test gets its batch or its failure. */
  async run(job: Job, workspace: Workspace, flags: JobFlags, onFile?: () => void): Promise<Batch[]> {
    try {
      const names = job.map(({ name }) => name);
      return await guard(names, this.settings, () => this.measure(job, workspace, flags, onFile));
    } catch (error) {
      if (job.length === 1) return [{ kind: 'failed', failure: toFailure(error) }];
      // One by one, so that only the test at fault fails.
      const batches: Batch[] = [];
      for (const part of job) batches.push(...(await this.run([part], workspace, flags)));
      return batches;
    }
  }

  async dispose(): Promise<void> {
    const kept = [...this.kept.values()];
    this.kept.clear();
    await Promise.allSettled(kept.map(async (entry) => entry.dispose()));
  }

  private async measure(
    job: Job,
    workspace: Workspace,
    flags: JobFlags,
    onFile?: () => void,
  ): Promise<Batch[]> {
    const parts = job.map(({ name, files }) => {
      const test = this.testNamed(name);
      const { options, include } = test.definition;
      const selects = selectorOf(test, this.settings);
      return {
        test,
        task: { name, options, root: test.root, files, hasInclude: include.length > 0, selects },
      };
    });
    const answers = await parts[0]?.test.definition.adapter.measure(
      parts.map(({ task }) => task),
      this.contextFor(workspace, flags, onFile),
    );
    const batches: Batch[] = [];
    for (const [index, { test, task }] of parts.entries()) {
      const answer =
        answers?.[index] ?? new RatchetError('ADAPTER_INVALID', 'Its adapter gave no measurement.');
      if ('findings' in answer) batches.push(await this.toBatch(test, task, answer, workspace, flags));
      else batches.push({ kind: 'failed', failure: toFailure(answer) });
    }
    return batches;
  }

  private testNamed(name: string): FileTestAt {
    const { root, definition, failure } = this.config.tests.find((test) => test.name === name) ?? {};
    if (root !== undefined && definition?.kind === 'issues') return { name, root, definition };
    throw new RatchetError('CONFIG_INVALID', 'The config gave other tests when a worker thread loaded it.', {
      cause: failure?.message,
      hint: 'Make the config give the same tests each time, or pass --workers 0.',
    });
  }

  private contextFor(workspace: Workspace, flags: JobFlags, onFile?: () => void): Context {
    return {
      ...flags,
      read: (path) => workspace.read(path),
      progress(path) {
        nowAt(path);
        onFile?.();
      },
      keep: <T>(key: string, create: () => T, dispose?: (value: T) => unknown): T => {
        if (!this.kept.has(key)) {
          const value = create();
          this.kept.set(key, { value, dispose: () => dispose?.(value) });
        }
        return this.kept.get(key)?.value as T;
      },
      adopt(pid) {
        tell({ adopt: pid });
        return () => tell({ release: pid });
      },
    };
  }

  private async toBatch(
    test: FileTestAt,
    task: Task,
    answer: Measurement,
    workspace: Workspace,
    flags: JobFlags,
  ): Promise<Batch> {
    const { adapter } = test.definition;
    if (answer.findings.length > LIMITS.issuesPerTest) throw tooManyIssues();
    const found = groupBy(answer.findings, ({ path }) => absolutePath(task.root, path));
    const reported = [...new Set([...(answer.covered ?? task.files), ...found.keys()])];
    const recorded = adapter.records === 'found' ? reported : await recordable(reported, task, workspace);
    const context = {
      tool: adapter.name,
      workspace,
      legacy: flags.legacy,
      cleanMessage: this.messageCleaner(),
    };
    const files = new Map<string, MeasuredFile>();
    for (const path of recorded) {
      const findings = found.get(path);
      if (findings) files.set(path, toMeasuredFile(path, findings, context));
      else if (!workspace.wasBinary(path)) files.set(path, { issues: [] });
    }
    const { inputs, notices = [], crossFile = inputs?.crossFile !== undefined } = answer;
    return { kind: 'issues', files, inputs, crossFile, notices };
  }

  private messageCleaner(): (message: string) => string {
    const folder = dirname(this.settings.resultsPath);
    const top = findRepositoryRoot(folder) ?? folder;
    if (dirname(top) === top) return (message) => message;
    const up = top === folder ? '' : `${relativePath(folder, top)}/`;
    return (message) => message.replaceAll(`${folder}/`, '').replaceAll(`${top}/`, up);
  }
}

/** Besides the task's files, a compiler may reach files outside the root, which count unless git ignores them. */
async function recordable(paths: string[], task: Task, workspace: Workspace): Promise<string[]> {
  const given = new Set(task.files);
  const isOutside = (path: string): boolean =>
    !task.hasInclude &&
    !isInside(task.root, path) &&
    task.selects(path) &&
    !relativePath(task.root, path).includes('node_modules/');
  const outside = paths.filter(isOutside);
  const top = outside.length > 0 ? findRepositoryRoot(task.root) : null;
  const listed = top === null ? null : new Set(await workspace.list(top));
  for (const path of outside) if (listed?.has(path) ?? true) given.add(path);
  return paths.filter((path) => given.has(path));
}
