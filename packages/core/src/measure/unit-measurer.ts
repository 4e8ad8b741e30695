import { setImmediate } from 'node:timers/promises';
import { groupBy } from '@betterest/results';
import { FindingsCache, type Lookup } from '../cache/findings-cache.js';
import { describeMiss, writeRunLog, type Remeasured } from '../cache/run-log.js';
import type { Batch, JobPart, MeasuredBatch } from '../findings/measured.js';
import { mergeBatches } from '../findings/merge-batches.js';
import type { Unit } from '../findings/units.js';
import type { PlannedPart } from '../jobs/plan-jobs.js';
import { Scheduler, type Round } from '../jobs/scheduler.js';
import { isSlow } from '../jobs/share-work.js';
import type { Config } from '../load/load-tests.js';
import type { Settings } from '../settings/settings.js';
import { SavedAnswers, savedFirst, type OnAnswer } from './saved-first.js';
import { sampleOf } from './warm-up.js';

export interface PlannedUnit {
  unit: Unit;
  all: string[];
  wanted: string[];
  recorded?: JobPart['recorded'];
}

export interface UnitRequest extends Omit<Round, 'onBatch'> {
  saved: ReadonlySet<string> | undefined;
  onAnswer: OnAnswer;
}

/** Takes what the cache has for each unit, and has the rest measured. */
export class UnitMeasurer {
  /** The units whose tools have run. */
  private readonly started = new Set<string>();
  private readonly scheduler: Scheduler;
  private readonly cache: FindingsCache | null;

  private readonly log = new Map<string, Remeasured[]>();

  constructor(
    private readonly settings: Settings,
    config: Config,
    watching: boolean,
  ) {
    this.scheduler = new Scheduler(settings, config);
    this.cache = settings.cache !== false || watching ? new FindingsCache(settings, config) : null;
  }

  get inputFiles(): string[] {
    return this.cache?.inputFiles() ?? [];
  }

  /** Whether a run on all of a test's files costs no more than the changes call for, so that none need be passed over. */
  canResume(test: string): boolean {
    return this.cache?.resumable(test).some(({ crossFile }) => crossFile) ?? false;
  }

  /** Each unit's batch, by its id. */
  async measure(planned: PlannedUnit[], request: UnitRequest): Promise<Map<string, Batch>> {
    const { saved, signal } = request;
    const cache = await this.beginCache(request);

    const answers = saved && new SavedAnswers(saved, request.onAnswer);
    const round = { ...request, onBatch: answers?.settle.bind(answers) };
    // Asking the cache takes a look at every input, which a glance need not wait for.
    const early = this.earlyGlances(planned, saved);
    answers?.expect([...early, ...planned.map(({ unit }) => unit)]);
    const glance = (ofSlowTools: boolean): ReturnType<Scheduler['run']> =>
      this.run(
        early.filter(({ adapter }) => isSlow(adapter) === ofSlowTools),
        { ...round, onProgress: undefined },
      );
    const [quick, slow] = [glance(false), glance(true)];
    // That look also keeps this process too busy to judge, so the quick answers are shown before it.
    await quick;
    await answers?.shown;

    const lookups: (PlannedUnit & Lookup)[] = [];
    const parts: PlannedPart[] = [];
    for (const plan of planned) {
      if (early.length > 0) await setImmediate();
      const found = await cache?.lookUp(plan.unit, plan.all, plan.wanted);
      const lookup = { ...plan, ...(found ?? { missing: plan.wanted }) };
      const own = partsOf(lookup, saved).filter(
        ({ id, glance }) => !glance || !early.some((it) => it.id === id),
      );
      lookups.push(lookup);
      parts.push(...own);
      answers?.expect(own);
      answers?.settle(plan.unit);
    }
    const rounds = await Promise.all([quick, slow, this.run(parts, round)]);

    const batches = new Map<string, Batch>();
    for (const lookup of lookups) {
      const results = rounds.flatMap((byUnit) => byUnit.get(lookup.unit.id) ?? []);
      batches.set(lookup.unit.id, await conclude(lookup, results, cache));
    }
    signal?.throwIfAborted();
    if (cache) this.noteMisses(lookups, batches);
    return batches;
  }

  /** Has each test's tool glance at some files, unless it has run already. Nothing that it finds is kept. */
  async warmUp(tests: PlannedUnit[][], round: Round): Promise<void> {
    const samples = tests
      .filter((units) => !units.some(({ unit }) => this.started.has(unit.id)))
      .flatMap((units) => units.toSorted((left, right) => right.all.length - left.all.length).slice(0, 1))
      .map((plan) => ({ ...plan, missing: sampleOf(plan.unit.definition.adapter, plan.all) }))
      .filter(({ missing }) => missing.length > 0);
    const parts = samples.map((sample) => ({ ...toPlannedPart(sample), glance: true }));
    const results = await this.scheduler.run(parts, round);
    for (const { unit } of samples)
      for (const [, batch] of results.get(unit.id) ?? []) this.cache?.noteWarm(unit, batch);
  }

  async close(): Promise<void> {
    this.cache?.save();
    writeRunLog(this.settings, this.log);
    await this.scheduler.reset();
  }

  private noteMisses(lookups: (PlannedUnit & Lookup)[], batches: Map<string, Batch>): void {
    for (const [test, units] of groupBy(lookups, ({ unit }) => unit.name)) {
      const described = units.flatMap(({ unit, miss, missing }) => {
        const batch = batches.get(unit.id);
        return miss && batch ? describeMiss(miss, missing, batch, this.settings) : [];
      });
      this.log.set(test, described);
    }
  }

  /** Workers that hold a tool which has since changed are replaced. */
  private async beginCache({ disk, flags }: UnitRequest): Promise<FindingsCache | null> {
    if (flags.fixing || !this.cache) return null;
    this.cache.begin(disk, flags.legacy);
    if (this.cache.toolsChanged()) await this.scheduler.reset();
    return this.cache;
  }

  /** An adapter that is told only what has changed needs that even for a glance. */
  private earlyGlances(planned: PlannedUnit[], saved: UnitRequest['saved']): PlannedPart[] {
    return planned
      .filter(
        ({ unit }) => saved && (this.cache?.resumable(unit.name) ?? []).every(({ openEnded }) => openEnded),
      )
      .flatMap((plan) => partsOf({ ...plan, missing: plan.wanted }, saved))
      .filter(({ glance }) => glance);
  }

  private run(parts: PlannedPart[], round: Round): ReturnType<Scheduler['run']> {
    for (const { id } of parts) this.started.add(id);
    return this.scheduler.run(parts, round);
  }
}

function partsOf(lookup: PlannedUnit & Lookup, saved: UnitRequest['saved']): PlannedPart[] {
  if (lookup.batch && lookup.missing.length === 0) return [];
  return saved ? savedFirst(toPlannedPart(lookup), saved) : [toPlannedPart(lookup)];
}

function toPlannedPart({ unit, missing, unchanged, earlier, recorded }: PlannedUnit & Lookup): PlannedPart {
  const { definition, ...rest } = unit;
  const findingsHashes =
    unchanged && new Map([...unchanged].map(([path, { findingsHash = '' }]) => [path, findingsHash]));
  return { ...rest, adapter: definition.adapter, files: missing, findingsHashes, earlier, recorded };
}

/** Joins what the cache had with what was measured, and has the cache remember it. */
async function conclude(
  { unit, all, batch, missing, unchanged }: PlannedUnit & Lookup,
  results: [JobPart, Batch][],
  cache: FindingsCache | null,
): Promise<Batch> {
  // A project's glance is followed by a call for all of it. A file's own result is complete.
  const final = results.filter(([{ glance }]) => !glance || unit.definition.adapter.scope === 'file');
  const fresh = final.map(([, found]) => found);
  const merged = mergeBatches(batch ? [withoutReplaced(batch, final), ...fresh] : fresh, unchanged);
  const measured = final.flatMap(([{ files }]) => files);
  // Findings that stand together are worth nothing in part, as a run that gave way leaves them.
  const isCutShort = merged.kind === 'issues' && merged.crossFile && measured.length < missing.length;
  if (final.length > 0 && !isCutShort) await cache?.remember(unit, all, measured, merged);
  else for (const [, found] of results) cache?.noteWarm(unit, found);
  return merged;
}

/** What is known of a file gives way when the file is measured again, or when its adapter does not keep it. */
function withoutReplaced(cached: MeasuredBatch, fresh: [JobPart, Batch][]): MeasuredBatch {
  const replaced = new Set(
    fresh.flatMap(([{ files }, batch]) => {
      if (batch.kind === 'failed') return [];
      const kept = new Set(batch.kept ?? files);
      return [...batch.files.keys(), ...(batch.asBefore ?? []), ...files.filter((path) => !kept.has(path))];
    }),
  );
  return {
    ...cached,
    files: new Map([...cached.files].filter(([path]) => !replaced.has(path))),
    leftOut: cached.leftOut?.filter(({ path = '' }) => !replaced.has(path)),
  };
}
