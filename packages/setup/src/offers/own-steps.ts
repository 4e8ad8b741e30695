import { absolutePath, isFile, relativePath, runProgram } from '@betterest/kit';
import { objectIn, textsIn, valueAt } from '../plan/json-files.js';
import type { CiStep } from '../project/pipelines.js';
import { dependencyOn, manifestIn, type Package, type Project } from '../project/project.js';
import { scriptsOf, splitCommands } from '../project/scripts.js';
import { shellWords } from '../project/shell.js';
import { inProject } from './launcher.js';

interface Command {
  words: string[];
  folder: string;
}

/** The flags of an install that decide whether it succeeds, and with which tree. */
const INSTALL_FLAG =
  /^(-f|--(no-)?(force|legacy-peer-deps|strict-peer-dep\w+|install-(links|strategy)|ignore-(scripts|engines|platform|optional)|engine-strict|shamefully-hoist|node-linker|linker|include|mode|config\.[\w-]+))(=.+)?$/;
const RUNS_TASKS = /^(npm|npx|pnpm|yarn|bunx?|turbo|nx|lerna)$/;
const BUILDS = /^(--targets?=)?(build|compile)\b(?!.*(doc|story|site|image|example|demo|e2e))|^(-b|--build)$/;
const GENERATES =
  /^(gen|generate|codegen|typegen|svelte-kit)\b(?!.*(doc|changelog|report))|:(gen|generate|codegen)$/;
const NX_GRAPH = ['nx', 'show', 'projects'];

/** Those with which the project's own CI installs its dependencies, or else those that its lock file needs. */
export function installFlags({ ciJobs, packageManager: { name, folder } }: Project): string[] {
  const install = ciJobs
    .flatMap(commandsOfJob)
    .find(({ words: [program, verb = 'install', ...rest], ...at }) => {
      const installs = /^(ci|i|install|clean-install|--(?!version).*)$/.test(verb);
      return at.folder === folder && program === name && installs && rest.every(isLocalFlag);
    });
  if (install) return install.words.filter((word) => INSTALL_FLAG.test(word));
  return name === 'npm' && lacksPeers(`${folder}/package-lock.json`) ? ['--legacy-peer-deps'] : [];
}

/** A lock file that was written with `--legacy-peer-deps` holds no peers, and `npm ci` refuses it without. */
function lacksPeers(lockFile: string): boolean {
  const packages = Object.entries(objectIn(lockFile)?.packages ?? {});
  const names = new Set(packages.map(([path]) => path.replace(/.*node_modules\//, '')));
  const lacksOne = ([, entry]: [string, unknown]): boolean =>
    Object.keys(valueAt(entry, ['peerDependencies']) ?? {}).some(
      (peer) => !names.has(peer) && !valueAt(entry, ['peerDependenciesMeta', peer, 'optional']),
    );
  return packages.some(lacksOne) && !packages.some(([, entry]) => valueAt(entry, ['peer']));
}

/** With a package's name, or `--global`, the command installs something else. */
function isLocalFlag(word: string): boolean {
  return /^[-.\d]/.test(word) && !/^(-g|--global)$/.test(word);
}

/** What makes the files that the checks read and git does not hold: generated code, and the packages' builds. */
export function buildSteps(project: Project, top: string): { steps: string[]; note?: string | undefined } {
  const { folder, name } = project.packageManager;
  const print = (command: Command): string => inProject(command.folder, top, launched(command.words));
  const jobs = project.ciJobs.map((job) => commandsOfJob(job).filter(({ words }) => isPortable(words)));
  const firstWith = (task: RegExp): Command[] =>
    jobs
      .map((job) => job.filter(({ words }) => words.some((it) => task.test(it))))
      .find((it) => it.length > 0) ?? [];
  const graph = needsNxGraph(folder) ? [{ words: NX_GRAPH, folder }] : [];
  const steps = [...firstWith(GENERATES), ...graph].map(print);
  const own = firstWith(BUILDS).flatMap(onlyBuilding).map(print);
  const built = builtPackages(project);
  if (built.length === 0) {
    const note = `The CI job leaves out \`${own.join(' && ')}\`. Add it if your checks read what it builds.`;
    return { steps, note: own.length > 0 ? note : undefined };
  }
  const scripts = new Map(scriptsOf(manifestIn(folder)));
  const onInstall = ['postinstall', 'prepare'].some((script) => /\bbuild\b/.test(scripts.get(script) ?? ''));
  if (onInstall && !installFlags(project).includes('--ignore-scripts')) return { steps };
  if (own.length > 0) return { steps: [...new Set([...steps, ...own])] };
  if (scripts.has('build'))
    return { steps: [...steps, ...onlyBuilding({ words: [name, 'run', 'build'], folder }).map(print)] };
  const names = built.map((it) => relativePath(top, it.folder)).join(', ');
  return {
    steps,
    note: `If your checks read the build of ${names}, add a step to the CI job that makes it.`,
  };
}

/** Fills the one cache that a fresh clone's lint needs. If that fails, the lint test says what to run. */
export async function makeNxGraph({ packageManager: { folder } }: Project): Promise<void> {
  if (needsNxGraph(folder))
    await runProgram(NX_GRAPH, { cwd: folder, env: { NX_DAEMON: 'false' } }).catch(() => null);
}

/** Nx's lint rules report nothing until some command of Nx has made its project graph. */
function needsNxGraph(folder: string): boolean {
  return ['@nx/eslint-plugin', '@nrwl/eslint-plugin-nx'].some((it) => dependencyOn(it, manifestIn(folder)));
}

/** A build script may also lint and test, and their failures are not this job's. */
function onlyBuilding(command: Command): Command[] {
  const { words, folder } = command;
  const [, script = ''] = scriptsOf(manifestIn(folder)).find(([name]) => name === words.at(-1)) ?? [];
  const parts = /^\w+ (run )?\S+$/.test(words.join(' ')) ? splitCommands(script) : [];
  const kept = parts.filter((part) => !part.some((word) => /^(lint|test)\b/.test(word)));
  const canSplit = kept.length < parts.length && kept.every(isPortable);
  return canSplit ? kept.map((part) => ({ words: part, folder })) : [command];
}

/** The packages with an entry point that is not among the project's files. */
function builtPackages({ workspaces, files }: Project): Package[] {
  const known = new Set(files);
  return workspaces.filter(({ folder, json = {} }) =>
    textsIn([json.main, json.types, json.typings, json.exports]).some(
      // `npm init` gives every package this `main`.
      (entry) => entry !== 'index.js' && !known.has(absolutePath(folder, entry)) && !isSource(folder, entry),
    ),
  );
}

function isSource(folder: string, entry: string): boolean {
  return /^(\.\/)?src\//.test(entry) || isFile(absolutePath(folder, `${entry}.ts`));
}

function commandsOfJob(steps: CiStep[]): Command[] {
  return steps
    .flatMap(({ code, folder: start }) => {
      let folder = start;
      return splitCommands(code).map((words) => {
        if (words[0] === 'cd') folder = absolutePath(folder, words[1] ?? '.');
        return { words, folder };
      });
    })
    .filter(({ folder }) => !folder.includes('$'));
}

/** A variable would be unset in our job, `affected` builds only a part, and Cypress builds what it tests. */
function isPortable(words: string[]): boolean {
  return RUNS_TASKS.test(words[0] ?? '') && !words.some((word) => /\$|affected|^cypress$/.test(word));
}

/** The project's own job may have installed a task runner globally. */
function launched(words: string[]): string {
  return `${/^(turbo|nx|lerna)$/.test(words[0] ?? '') ? 'npx ' : ''}${shellWords(...words)}`;
}
