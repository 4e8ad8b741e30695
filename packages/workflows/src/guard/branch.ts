import { dirname } from 'node:path';
import { DiskView, recordPath, type PathTest } from '@betterest/kit';
import type {
  ConfigApi,
  JudgeContext,
  LoadedTest,
  Measured,
  Outcome,
  Runner,
  Settings,
} from '@betterest/core';
import { waiversBeyond, type Waiver } from '@betterest/results';
import type { BaseRecord } from '../base/base-record.js';
import { BranchChanges } from '../base/branch-changes.js';
import { TreeRunner } from '../tree/tree-runner.js';
import { changedTree, type Overlay } from '../tree/tree.js';
import { findYardstick, type Yardstick } from './yardstick.js';

/** A branch that has had its ordinary run, and what it has changed since its base. */
export interface Branch {
  tests: LoadedTest[];
  measured: ReadonlyMap<string, Measured>;
  base: BaseRecord;
  settings: Settings;
  api: ConfigApi;
  outcome: Outcome;
  changes: BranchChanges;
  yardstick: Yardstick;
  /** The reasons that the branch has added to the record. */
  waivers: Waiver[];
  /** For pairing with the base's record. */
  context: JudgeContext;
  /** A path as the record spells it. */
  nameOf: (path: string) => string;
  /** Loads one side's config in a copy of the working folder that has this laid over it. */
  runWith<T>(
    config: 'base' | 'branch',
    overlay: Overlay,
    work: (runner: TreeRunner) => Promise<T>,
  ): Promise<T>;
}

export async function openBranch(runner: Runner, base: BaseRecord, outcome: Outcome): Promise<Branch> {
  const { settings, config, api } = runner;
  const changes = await BranchChanges.since(base.commit, settings);
  const yardstick = findYardstick(changes, runner, outcome.measured);
  return {
    base,
    settings,
    api,
    outcome,
    changes,
    yardstick,
    waivers: waiversBeyond(outcome.record.results.waivers, base.results.waivers),
    tests: config.tests,
    measured: outcome.measured,
    context: { settings, disk: new DiskView(), format: base.results.format, policy: { mode: 'ci' } },
    nameOf: (path) => recordPath(dirname(settings.resultsPath), path),
    runWith(side, overlay, work) {
      const configPaths = side === 'base' ? yardstick.baseConfigPaths : settings.configPaths;
      // With a copy of the cache, so that the branch's findings are not traded for these.
      return TreeRunner.use(changedTree(changes, overlay), { ...settings, configPaths }, api, {}, work);
    },
  };
}

/** Measures some of the branch's tests again, with other text at some paths. */
export function measureWith(
  branch: Branch,
  overlay: Overlay,
  wanted: LoadedTest[],
  isWanted: PathTest = () => true,
): Promise<Map<string, Measured>> {
  return branch.runWith('branch', overlay, (runner) => {
    const tests = runner.tests.filter(({ name }) => wanted.some((test) => test.name === name));
    return runner.measure({ tests, record: branch.base.results }, isWanted);
  });
}
