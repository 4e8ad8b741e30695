import { isScript, listSome, relativePath, type Task, type Tool } from '@betterest/kit';
import type { Project } from './compiler.js';
import type { Disk } from './disk.js';
import { FLAGS, isOn } from './flags.js';
import type { TypeScriptOptions } from './options.js';

type TypeTask = Task<TypeScriptOptions>;

const COMPONENT_CHECKERS = { '.vue': 'vue()', '.svelte': 'svelte()', '.astro': '`astro check`' };

/** The files that `include` names and the compiler did not read. */
export function describeLeftOut(task: TypeTask, covered: ReadonlySet<string>): string[] {
  const paths = task.hasInclude ? task.files.filter((path) => isScript(path) && !covered.has(path)) : [];
  if (paths.length === 0) return [];
  const tsconfig = task.options.tsconfigPath ?? 'tsconfig.json';
  return [`Not checked, as ${tsconfig} leaves them out: ${firstOf(paths, task)}.`];
}

/** The components among the project's sources, other than those with the ending that the compiler `reads`. */
export function describeComponents(task: TypeTask, disks: Disk[], reads: string | undefined): string[] {
  const files = [...new Set(disks.flatMap((disk) => disk.listedFiles()))].sort();
  return Object.entries(COMPONENT_CHECKERS).flatMap(([ending, checker]) => {
    // An `include` of `*.ts` says where the code is, not that the components there may go unchecked.
    const isInScope = (path: string): boolean =>
      task.selects(path) || (task.hasInclude && task.selects(`${path.slice(0, -ending.length)}.ts`));
    const paths = ending === reads ? [] : files.filter((path) => path.endsWith(ending) && isInScope(path));
    if (paths.length === 0) return [];
    const advice = task.options.search ? '' : ` ${checker} checks them.`;
    return `The ${ending} components are not checked by this test: ${firstOf(paths, task)}.${advice}`;
  });
}

/** The test's options that do less than they seem to. */
export function describeIdleOptions(
  { options: { extraOptions } }: TypeTask,
  projects: Project[],
  tool: Tool,
): string[] {
  const isLeftOff = (name: string): boolean =>
    !(name in extraOptions) && projects.some(({ options }) => !isOn(name, options, tool));
  const parts = FLAGS.filter(({ name, strict }) => strict && extraOptions.strict && isLeftOff(name)).map(
    ({ name }) => name,
  );
  const added = parts.map((name) => `${name}: true`).join(', ');
  const notices = [
    `The tsconfig turns off ${parts.join(', ')}, which strict does not override. Add { ${added} } to the test's options.`,
  ];
  const idle = FLAGS.flatMap(({ name, needs }) =>
    needs && extraOptions[name] && isLeftOff(needs) && !parts.includes(needs)
      ? `${name} does nothing while ${needs} is off. Add { ${needs}: true } to the test's options.`
      : [],
  );
  return [...(parts.length > 0 ? notices : []), ...idle];
}

function firstOf(paths: string[], task: TypeTask): string {
  return listSome(paths.map((path) => relativePath(task.package?.workspaceRoot ?? task.root, path)));
}
