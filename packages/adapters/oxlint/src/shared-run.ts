import { absolutePath, isFile, listFiles, tryFindTool } from '@betterest/kit';
import type { Context, Measurement, SourceFile, Task } from '@betterest/kit';
import { ENDINGS, findConfig, LOCAL_FILES, type OxlintOptions } from './options.js';

type Lint = (task: Task<OxlintOptions>) => Promise<Measurement>;
type SharedRun = { files: Set<string>; measurement: Measurement } | undefined;

/** By the config's text, which each run reads anew, and so for one run only. */
const sharedRuns = new WeakMap<SourceFile, Map<string, Promise<SharedRun>>>();

/**
 * Starting oxlint takes longer than linting a package. So the packages that have one config above them and one
 * copy of oxlint take their parts of a single run. Undefined when this package needs a run of its own.
 */
export async function shareOf(
  task: Task<OxlintOptions>,
  lint: Lint,
  context: Context,
): Promise<Measurement | undefined> {
  const configPath = task.package && task.options.flags.length === 0 && findConfig(task.root, []);
  const config = configPath && context.read(configPath);
  if (!config) return undefined;
  const folder = absolutePath(config.path, '..');
  if (folder !== task.package?.workspaceRoot || !lintsAlike(task.root, folder)) return undefined;

  const runs = sharedRuns.get(config) ?? new Map<string, Promise<SharedRun>>();
  const key = JSON.stringify(task.options);
  if (!runs.has(key)) sharedRuns.set(config, runs.set(key, lintAll({ ...task, root: folder }, lint)));
  const shared = await runs.get(key);
  if (!shared || !task.files.every((path) => shared.files.has(path))) return undefined;
  const own = new Set(task.files);
  const { findings, covered = [], evidence } = shared.measurement;
  return {
    evidence,
    findings: findings.filter(({ path }) => own.has(path)),
    covered: covered.filter((path) => own.has(path)),
  };
}

function lintsAlike(one: string, other: string): boolean {
  const hasLocalFile = LOCAL_FILES.some((name) => isFile(`${one}/${name}`) || isFile(`${other}/${name}`));
  return !hasLocalFile && tryFindTool('oxlint', one)?.folder === tryFindTool('oxlint', other)?.folder;
}

/** A fault may lie in one package alone, which its own run will show. */
async function lintAll(task: Task<OxlintOptions>, lint: Lint): Promise<SharedRun> {
  const files = (await listFiles(task.root)).files.filter((path) =>
    ENDINGS.some((ending) => path.endsWith(ending)),
  );
  return lint({ ...task, files }).then(
    (measurement) => ({ files: new Set(files), measurement }),
    () => undefined,
  );
}
