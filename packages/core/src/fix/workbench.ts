import { writeFileSync } from 'node:fs';
import { append, type FoundIssue } from '@betterest/results';
import type { Failure } from '../errors.js';
import type { PathTest } from '../files/patterns.js';
import { Workspace } from '../files/workspace.js';
import type { LoadedTest } from '../load/load-tests.js';
import type { Mirror } from '../mirror/mirror.js';
import { runInMirror } from '../mirror/run-in-mirror.js';
import type { Outcome, RunListener, Runner, RunRequest } from '../runner.js';
import type { RecordFile } from '../store/record-file.js';
import type { Draft } from './draft.js';

export interface Found {
  /** By path, then by test and rule. */
  issues: Map<string, Map<string, FoundIssue[]>>;
  unparsable: Set<string>;
  failed?: { test: string; failure: Failure };
}

/** Measures drafts in a mirror, so that nothing unverified ever reaches a real file. It speaks of real paths. */
export class Workbench {
  private shown = new Map<string, Draft>();

  constructor(
    readonly mirror: Mirror,
    private readonly runner: Runner,
    readonly record: RecordFile,
    /** The tests whose fixes are wanted. */
    private fixers: LoadedTest[],
    private readonly onProgress: RunListener['onProgress'],
  ) {}

  /** Runs all the tests on the project as it would be with these drafts. */
  run(drafts: readonly Draft[], request: Partial<RunRequest> = {}, listener?: RunListener): Promise<Outcome> {
    this.show(drafts);
    const whole: RunRequest = { mode: 'start', record: this.record, ...request };
    return runInMirror(this.mirror, this.runner, whole, listener ?? { onProgress: this.onProgress });
  }

  /** The issues in the wanted files, with their fixes. */
  async find(drafts: readonly Draft[], isWanted: PathTest): Promise<Found> {
    this.show(drafts);
    const measured = await this.runner.measurer.measure({
      tests: this.fixers,
      record: this.record.results,
      workspace: new Workspace(),
      narrow: () => (path) => isWanted(this.mirror.toReal(path)),
      fixing: true,
      onProgress: this.onProgress,
    });
    const found: Found = { issues: new Map(), unparsable: new Set() };
    const haveFixes = new Set<string>();
    for (const [test, result] of measured) {
      if (result.kind === 'failed') return { ...found, failed: { test, failure: result.failure } };
      for (const [mirrored, file] of result.kind === 'issues' ? result.files : []) {
        const path = this.mirror.toReal(mirrored);
        if (!isWanted(path)) continue;
        if (file.incomplete) found.unparsable.add(path);
        const byRule = found.issues.get(path) ?? new Map<string, FoundIssue[]>();
        found.issues.set(path, byRule);
        for (const issue of file.issues) append(byRule, JSON.stringify([test, issue.rule]), issue);
        if (file.issues.some(({ fix }) => fix)) haveFixes.add(test);
      }
    }
    // A compiler that offers no fixes need not check the whole project on every pass.
    if (drafts.length === 0) {
      this.fixers = this.fixers.filter(
        ({ name, definition }) =>
          haveFixes.has(name) || (definition?.kind === 'issues' && definition.adapter.scope === 'file'),
      );
    }
    return found;
  }

  private show(drafts: readonly Draft[]): void {
    const wanted = new Map(drafts.filter(({ fixes }) => fixes > 0).map((draft) => [draft.path, draft]));
    for (const { path, original } of this.shown.values())
      if (!wanted.has(path)) writeFileSync(this.mirror.pathOf(path), original);
    for (const { path, bytes } of wanted.values())
      if (this.shown.get(path)?.bytes !== bytes) writeFileSync(this.mirror.pathOf(path), bytes);
    this.shown = wanted;
  }
}
