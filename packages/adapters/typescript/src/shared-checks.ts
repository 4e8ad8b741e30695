import {
  RatchetError,
  remember,
  type Context,
  type Measurement,
  type PathTest,
  type Task,
} from '@betterest/kit';
import { checkTask } from './check-task.js';
import type { Check, Compiler, Diagnostic, Project } from './compiler.js';
import type { TypeScriptOptions } from './options.js';
import { PackageFilter } from './search/package-filter.js';
import { isAtLeast } from './version.js';

type TypeTask = Task<TypeScriptOptions>;

/** Has the tests with the same tsconfig and options share one program, one check and one cache entry. */
export class SharedChecks {
  private readonly checks = new Map<string, Promise<Check>>();

  constructor(
    private readonly tasks: TypeTask[],
    private readonly context: Context,
  ) {}

  async measure(task: TypeTask, compiler: Compiler): Promise<Measurement> {
    const { search } = task.options;
    const canSearch = !isAtLeast(compiler.tool, 7, 0);
    if (search && !canSearch) throw cannotSearch(search, compiler);
    // Betterer compiled the files that each test included. It had no searches, so those need not match it.
    if (this.context.legacy && !search) return checkTask(task, compiler, this.context);
    const group = this.tasks.filter(
      (other) =>
        shareOf(other) === shareOf(task) && (other.options.search ? canSearch : !this.context.legacy),
    );
    const wanted = [...new Set(group.map(({ options }) => options.search ?? ('errors' as const)))].sort();
    const filter = new PackageFilter(task.options.packages ?? []);
    const check = async (project: Project): Promise<Check> => {
      const cache = project.cache && { ...project.cache, key: [project.cache.key, wanted] };
      const whole = await remember(this.checks, shareOf(task) + project.configPath, () =>
        compiler.check({ ...project, wanted, cache }),
      );
      filter.see(whole.files);
      return { ...whole, diagnostics: partFor(task.options, whole, (path) => filter.counts(path)) };
    };
    // A project is known by its test's name, so those that share one take the same.
    const name = JSON.stringify([task.options.tsconfigPath, task.options.extraOptions]);
    const found = await checkTask(
      { ...task, name },
      { ...compiler, check },
      { ...this.context, legacy: false },
    );
    // One package of a workspace need not use them all.
    if (!task.package && !task.glance) found.notices = [...(found.notices ?? []), ...filter.describeIdle()];
    // A search goes through files that the compiler does not check, and reports no import that fails.
    return search ? { ...found, evidence: [{ paths: found.covered ?? [], needImports: ['*'] }] } : found;
  }
}

/** A whole test checks all of a project's files, whatever it includes. A package or a glance checks only its own. */
function shareOf({ root, options, package: part, glance, files }: TypeTask): string {
  return JSON.stringify([
    root,
    options.tsconfigPath,
    options.extraOptions,
    glance,
    (part || glance) && files,
  ]);
}

function partFor(
  { search }: TypeScriptOptions,
  { diagnostics, files }: Check,
  counts: PathTest,
): Diagnostic[] {
  if (!search) return diagnostics.filter(({ rule }) => rule === undefined);
  const sources = new Set(files);
  // Syntax errors and faults of the config count for every test, since they keep it from seeing.
  return diagnostics.filter(({ rule, unparsable, path = '', declaredIn = path }) =>
    rule === search ? counts(declaredIn) : unparsable || !sources.has(path),
  );
}

function cannotSearch(search: string, { tool }: Compiler): RatchetError {
  const test = search === 'deprecated' ? 'deprecated()' : 'inferredAny()';
  return new RatchetError(
    'TOOL_UNSUPPORTED',
    `${test} cannot run on TypeScript ${tool.version}, in ${tool.folder}.`,
    {
      hint: 'It needs TypeScript 4.9 to 6. Mark the test with .skip() to keep its record meanwhile.',
    },
  );
}
