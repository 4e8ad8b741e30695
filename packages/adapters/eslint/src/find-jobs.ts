import { invalidTest, isScript, type Context, type Measurement, type Task } from '@betterest/kit';
import { describeMissing, findMissing } from './check-rules.js';
import { CONFIG_NAMES, findConfigFrom } from './config-files.js';
import type { Linter, Outcome, Settings } from './linter.js';
import { planFor, type Plan } from './plan.js';
import type { Request } from './request.js';
import type { Session } from './session.js';

/** How one test lints one file. */
export interface Job {
  linter: Linter;
  plan: Plan;
}

export interface Jobs extends Pick<Measurement, 'unchecked' | 'notices'> {
  byFile: Map<string, Job>;
  /** The files that `include` names, and for which ESLint has no config. */
  unread: string[];
}

/** Asks the project's config what the test has to do with each of its files. */
export async function findJobs(task: Task<Request>, session: Session, context: Context): Promise<Jobs> {
  checkRequest(task.options, context);
  const hasNothing = task.package && !session.isInstalled && !findConfigFrom(task.root, CONFIG_NAMES);
  if (hasNothing)
    return { byFile: new Map(), unread: [], ...describeMissing(task, { hasConfig: false, rules: [] }) };
  const copiesBetterer =
    context.legacy && task.options.kind === 'rules' && !session.installation(task).isFlat;
  const jobs: Jobs = { byFile: new Map(), unread: [] };
  const seen: Outcome[] = [];
  for (const path of task.files) {
    const { linter, settings } = await session.configure(task, path);
    if (typeof settings === 'string') {
      seen.push(settings);
      if (await isUnread(task, path, settings, linter)) jobs.unread.push(path);
    } else if (isMeant(task, path, settings, copiesBetterer)) {
      seen.push(settings);
      // Betterer turned a rule on even where its plugin was not registered, which eslintrc allows.
      const offered = copiesBetterer ? { ...settings, offers: () => true } : settings;
      const plan = planFor(task.options, offered, context.legacy);
      if (plan) jobs.byFile.set(path, { linter, plan });
    }
  }
  const missing = await findMissing(
    task,
    seen,
    async (path) => (await session.configure(task, path)).settings,
  );
  return { ...jobs, ...(missing && describeMissing(task, missing)) };
}

function checkRequest({ kind, rules }: Request, { legacy }: Context): void {
  if (kind !== 'rules' || legacy || rules.some(([, options]) => options)) return;
  throw invalidTest(
    'This eslint() test turns no rule on, so it could never fail.',
    "Name a rule, like eslint({ 'no-debugger': 'error' }), or call eslint() for the project's rules.",
  );
}

/** A file that ESLint would not pick up by itself counts only if `include` names its ending. */
function isMeant(
  task: Task<Request>,
  path: string,
  { isTarget, isPassedOver }: Settings,
  copiesBetterer: boolean,
): boolean {
  // A plain `eslint()` stands for the project's own `eslint .`.
  if (isPassedOver && task.options.kind === 'project' && !task.hasInclude) return false;
  return isTarget || (task.hasInclude && copiesBetterer) || namesEnding(task, path);
}

async function isUnread(
  task: Task<Request>,
  path: string,
  outcome: Outcome,
  linter: Linter,
): Promise<boolean> {
  // `src/**` takes in images and notes too, which nobody expects ESLint to read.
  const isNamed = namesEnding(task, path) || (task.hasInclude && isScript(path));
  return isNamed && (outcome === 'unconfigured' || !(await linter.ignores(path)));
}

function namesEnding(task: Task<Request>, path: string): boolean {
  return task.hasInclude && !task.selects(`${path}.other`);
}
