import { remember, toFindings } from '@betterest/kit';
import type { Context, Finding, Measurement, SourceFile, Task } from '@betterest/kit';
import type ts from 'typescript';
import { toMatch } from './node-match.js';
import type { SelectorOptions } from './options.js';
import { overlookedBy, overlookedNotice } from './overlooked.js';
import { parse, overTree } from './parse.js';
import { printingFix } from './print.js';
import { selectAll } from './select.js';
import { compileSelector, type Selector } from './selector.js';
import { tsconfigScope } from './tsconfig-scope.js';

/** A test while it is being measured. */
interface Job {
  options: SelectorOptions;
  searches: (SelectorOptions['searches'][number] & {
    selector: Selector;
    overlooked: Selector | undefined;
  })[];
  files: Set<string>;
  measurement: Measurement & { notices: string[] };
  error?: Error;
}

/** Parses and walks each file once, for all the selectors of all the tests that cover it. */
export function measureSelectors(tasks: Task<SelectorOptions>[], context: Context): (Measurement | Error)[] {
  const prepared = tasks.map((task) => attempt(() => prepare(task)));
  const jobs = prepared.filter((job): job is Job => !(job instanceof Error));
  const selects = new Map<string, ReturnType<typeof selectAll>>();
  for (const path of new Set(jobs.flatMap(({ files }) => [...files]))) {
    const active = jobs.filter(({ files, error }) => !error && files.has(path));
    if (active.length === 0) continue;
    context.progress(path);
    const key = active.map((job) => jobs.indexOf(job)).join();
    const select = remember(selects, key, () => selectAll(active.flatMap(selectorsOf)));
    const error = attempt(() => measureFile(context.read(path), active, select, context.fixing));
    if (error) for (const job of active) job.error = error;
  }
  return prepared.map((job) => (job instanceof Error ? job : (job.error ?? job.measurement)));
}

function prepare(task: Task<SelectorOptions>): Job {
  const { options } = task;
  const searches = options.searches.map((search) => {
    const selector = compileSelector(search.label);
    return { ...search, selector, overlooked: overlookedBy(search.label, selector) };
  });
  const scope = options.tsconfig === undefined ? undefined : tsconfigScope(options.tsconfig, task);
  const measurement = { findings: [], notices: [], inputs: { setup: [] }, ...scope };
  return { options, searches, files: new Set(scope?.covered ?? task.files), measurement };
}

function selectorsOf({ searches }: Job): Selector[] {
  return searches.flatMap(({ selector, overlooked }) => (overlooked ? [selector, overlooked] : [selector]));
}

function measureFile(
  source: SourceFile | null,
  jobs: Job[],
  select: ReturnType<typeof selectAll>,
  fixing: boolean,
): undefined {
  if (!source) return;
  const selections = parse(source).trees.map((tree) => overTree(source, () => select(tree)));
  const nodesOf = (selector: Selector): ts.Node[] => selections.flatMap((nodes) => nodes.get(selector) ?? []);
  for (const job of jobs) {
    const findings = attempt(() => findingsIn(source, nodesOf, job, fixing));
    if (findings instanceof Error) job.error = findings;
    else for (const finding of findings) job.measurement.findings.push(finding);
    for (const { label, overlooked } of job.searches) {
      const node = overlooked && nodesOf(overlooked)[0];
      if (node) job.measurement.notices[0] ??= overlookedNotice(label, source, node);
    }
  }
}

function findingsIn(
  source: SourceFile,
  nodesOf: (selector: Selector) => ts.Node[],
  { searches, options: { minimum, fix } }: Job,
  fixing: boolean,
): Finding[] {
  const reporting = {
    defaultMessage: 'TSQuery match',
    minimum,
    hasFix: fix !== undefined,
    fix: fixing ? printingFix(fix) : undefined,
  };
  const findings = searches.flatMap((search) => {
    const matches = nodesOf(search.selector).map((node) => toMatch(node, source));
    return toFindings(source, matches, search, reporting);
  });
  return findings.concat(parse(source).error ?? []);
}

function attempt<T>(work: () => T): T | Error {
  try {
    return work();
  } catch (error) {
    return error as Error;
  }
}
