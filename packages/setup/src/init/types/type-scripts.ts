import { absolutePath, isFile, readArguments, relativePath, valuesOf } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import type { Options } from '../../config/draft.js';
import type { Package, Project } from '../../project/project.js';
import { commandsIn, scriptsOf, type ScriptCommand } from '../../project/scripts.js';

/** A type check that a package's scripts run. */
export interface ScriptedCheck {
  /** Relative to the package. */
  tsconfig: string;
  options: Options;
}

export const TSCONFIG = 'tsconfig.json';

const COMPILERS = /^(tsc|tsgo|tspc|vue-tsc|ngc)$/;
const CHECKS = /type|check|tsc|lint/i;
const BUILDS = /build|gen|emit|dev|watch|prepare/i;
const BUILD_MODE = /^(-b|--build)$/;
const LISTS = /^--(lib|types|customConditions)$/;
const NAMED_VALUES = /^--(target|module|moduleResolution|moduleDetection|jsx\w*)$/;
const OTHER_VALUES =
  /^(-[ptm]|--(project|outDir|outFile|rootDir|declarationDir|tsBuildInfoFile|baseUrl|typeRoots|locale|generate\w+|newLine|maxNodeModuleJsDepth))$/;
/** The switches that change which errors there are. The others are about output. */
const SWITCHES =
  /^--(strict\w*|alwaysStrict|no(Implicit|Unused|Unchecked|Fallthrough|Property)\w+|exactOptional\w+|useUnknown\w+|allow\w+|checkJs|skipLibCheck|isolated\w+|erasable\w+|verbatim\w+|esModuleInterop|resolveJsonModule|experimentalDecorators|downlevelIteration)$/;

/** One for each tsconfig. A build often leaves the tests out, so it counts only where no script just checks. */
export function scriptedChecks({ folder, commands }: Package): ScriptedCheck[] {
  const all = commands.flatMap((command) =>
    checksIn(command.words, folder).map((check) => ({ ...check, onlyChecks: onlyChecks(command) })),
  );
  const checks = all.filter((check) => check.onlyChecks);
  const builds = isFile(`${folder}/${TSCONFIG}`) ? all.filter(({ tsconfig }) => tsconfig === TSCONFIG) : all;
  const chosen = checks.length > 0 ? checks : builds.slice(0, 1);
  return Array.from(
    groupBy(chosen, ({ tsconfig }) => tsconfig),
    ([tsconfig, same]) => ({
      tsconfig,
      options: Object.fromEntries(same.flatMap(({ options }) => Object.entries(options))),
    }),
  );
}

function onlyChecks({ script, words }: ScriptCommand): boolean {
  return words.includes('--noEmit') || (CHECKS.test(script) && !BUILDS.test(script));
}

/** Whether the project's own CI is seen to run this check. */
export function isCheckedInCi(
  { tsconfig, packages }: { tsconfig: string; packages?: string[] },
  project: Project,
): boolean {
  const { rootPackage, workspaces, ciJobs } = project;
  const all = [rootPackage, ...workspaces];
  const commands = ciJobs.flat().flatMap(({ code, folder }) => {
    const scripts = scriptsOf(all.find((it) => it.folder === folder)?.json);
    return commandsIn(code, scripts).map((words) => ({ words, folder }));
  });
  // A task runner, or `npm run --workspaces`, runs each package's script of the name that it is given.
  const tasks = new Set(commands.flatMap(({ words }) => words));
  const ofTasks = ({ commands: own, folder }: Package): typeof commands =>
    own.flatMap(({ script, words }) => (tasks.has(script) ? { words, folder } : []));
  const run = new Set(
    [...commands, ...workspaces.flatMap(ofTasks)].flatMap(({ words, folder }) =>
      checksIn(words, folder).map((check) => absolutePath(folder, check.tsconfig)),
    ),
  );
  if (!packages) return run.has(tsconfig);
  const { folder: root } = rootPackage;
  const buildsAll = commands.some(
    ({ words, folder }) => folder === root && /^\S*tsc .*(-b|--build)\b/.test(words.join(' ')),
  );
  return buildsAll || packages.every((folder) => folder === root || run.has(absolutePath(folder, tsconfig)));
}

function checksIn([program = '', ...words]: string[], folder: string): ScriptedCheck[] {
  const inFolder = (paths: string[], options: Options): ScriptedCheck[] =>
    (paths.length > 0 ? paths : ['.'])
      .flatMap(
        (path) => [absolutePath(folder, path), absolutePath(folder, path, TSCONFIG)].find(isFile) ?? [],
      )
      .map((path) => ({ tsconfig: relativePath(folder, path), options }));
  if (program === 'svelte-check')
    return inFolder(
      valuesOf(
        readArguments(words, (flag) => flag === '--tsconfig'),
        '--tsconfig',
      ),
      {},
    );
  if (!COMPILERS.test(program)) return [];

  const args = readArguments(
    words,
    (flag, next) =>
      /^(true|false)$/.test(next) || [LISTS, NAMED_VALUES, OTHER_VALUES].some((it) => it.test(flag)),
  );
  const options = Object.fromEntries(args.flags.flatMap(([flag, value]) => toOption(flag, value)));
  if (args.flags.some(([flag]) => BUILD_MODE.test(flag))) return inFolder(args.paths, options);
  // Given files, the compiler reads no tsconfig.
  return args.paths.length > 0 ? [] : inFolder(valuesOf(args, '-p', '--project'), options);
}

function toOption(flag: string, value: string | true): [string, Options[string]][] {
  const name = flag.slice(2);
  if (SWITCHES.test(flag)) return [[name, value !== 'false']];
  if (value === true) return [];
  if (LISTS.test(flag)) return [[name, value.split(',')]];
  return NAMED_VALUES.test(flag) ? [[name, value]] : [];
}
