import { posix } from 'node:path';
import {
  diskOf,
  findPackages,
  groupBy,
  isCaching,
  isInside,
  isScript,
  listSome,
  relativePath,
} from '@betterest/kit';
import type { Context, Finding, Measurement, Task } from '@betterest/kit';
import {
  allFolders,
  Checkout,
  isInstalled,
  isResolverConfig,
  Modules,
  notReady,
  packageFinder,
  packageIn,
  readManifest,
  topOf,
} from '@betterest/project';
import type { ResolvedImport } from '@betterest/project';

const MOST_NAMED = 3;
const DOUBT = 'An import that cannot be followed may hide it.';

/** One test's look at the import graph: what it found, and what it could not follow. */
export class Survey {
  readonly packageOf = packageFinder();
  private readonly findings: Finding[] = [];
  private readonly unresolved: { path: string; specifier: string }[] = [];
  private readonly doubted = new Set<string>();
  private namesakes: Map<string, string[]> | undefined;
  private packages: Map<string | undefined, string[]> | undefined;

  private constructor(
    private readonly task: Task,
    private readonly context: Context,
    readonly modules: Modules,
    /** All the project's files. */
    readonly listed: string[],
  ) {}

  static async open(task: Task, context: Context): Promise<Survey> {
    const top = topOf(task);
    return new Survey(task, context, await Modules.open(top, context), await diskOf(context).list(top));
  }

  /** `target` is the imported file, or the name of a package. */
  report(path: string, { start, end, bindings = [] }: ResolvedImport, target: string, message: string): void {
    const names = bindings.map(({ local }) => local);
    this.findings.push({ path, message, start, end, about: { target, names } });
  }

  /** Notes an import that leads nowhere, and gives the files that it may mean, through an alias or a missing link. */
  cannotResolve(path: string, { specifier, isComputed }: ResolvedImport): string[] {
    this.unresolved.push({ path, specifier });
    if (isComputed || /^\.\.?(\/|$)/.test(specifier)) return [];
    this.namesakes ??= groupBy(this.listed.filter(isScript), moduleName);
    this.packages ??= groupBy(this.listed.filter(isScript), this.packageOf);
    return this.packages.get(packageIn(specifier)) ?? this.namesakes.get(moduleName(specifier)) ?? [];
  }

  /** Keeps the recorded issues of a file in which an import that could not be followed may hide one. */
  doubt(path: string): void {
    this.doubted.add(path);
  }

  /** `own` are the files to answer for, and `files` all whose imports were looked at. */
  async finish(own: string[], files: string[]): Promise<Measurement> {
    const { modules, task, context } = this;
    await this.refuseUnready(own);
    const evidence = own.flatMap((path) => {
      const { error } = modules.resolver.settingsOf(path);
      const cause =
        error === undefined ? this.doubted.has(path) && DOUBT : `The tsconfig cannot be read: ${error}`;
      return cause ? { paths: [path], skipped: { '*': cause }, notice: error && cause } : [];
    });
    const unparsable = own.flatMap((path): Finding | [] => {
      const { error } = modules.summaryOf(path);
      return error
        ? { ...error, path, rule: 'parse-error', about: { target: '', names: [] }, unparsable: true }
        : [];
    });
    const configs = [...new Set(files.flatMap((path) => modules.resolver.settingsOf(path).paths))];
    const inputs = isCaching(context) && {
      setup: [],
      files: [...modules.summarised(), ...configs, ...this.listed.filter(isResolverConfig)],
      folders: await allFolders(topOf(task), diskOf(context)),
    };
    modules.save();
    const findings = [...this.findings, ...unparsable];
    return { findings, evidence, configs, crossFile: true, ...this.remarks(), ...(inputs && { inputs }) };
  }

  /** Fails where an import should lead to the project's own code, and the checkout lacks that. */
  private async refuseUnready(files: string[]): Promise<void> {
    const top = topOf(this.task);
    const goesAstray = ({ target }: ResolvedImport): boolean =>
      target === undefined || (target !== null && !isInside(top, target) && !isInstalled(target));
    const suspects = files.filter((path) => this.modules.importsOf(path).some(goesAstray));
    if (suspects.length === 0) return;
    const checkout = await Checkout.open(top, this.context);

    const { folders } = await findPackages(this.task.root);
    const workspace = new Set(folders.map((folder) => readManifest(folder)?.name));
    const lacks = suspects
      .flatMap((path) => checkout.lacksOf(path))
      .filter(
        ({ kind, name, isAsset }) =>
          !isAsset && (kind === 'uninstalled' ? workspace.has(name) : kind !== 'stale'),
      );
    if (lacks.length > 0) throw notReady(lacks, this.task.package?.workspaceRoot ?? this.task.root);
  }

  private remarks(): Pick<Measurement, 'notices' | 'leftOut'> {
    const folder = this.task.package?.workspaceRoot ?? this.task.root;
    const reason = 'The import cannot be resolved.';
    const leftOut = this.unresolved.map(({ path, specifier }) => ({ path, text: specifier, reason }));
    const places = [
      ...new Set(leftOut.map(({ path, text }) => `${text} in ${relativePath(folder, path)}`)),
    ].sort();
    const more = places.length > MOST_NAMED ? ', which `betterer explain` lists' : '';
    const notice = `Not followed, as they cannot be resolved: ${listSome(places, MOST_NAMED)}${more}.`;
    return { leftOut, notices: places.length > 0 ? [notice] : [] };
  }
}

function moduleName(path: string): string {
  return posix.basename(path.replace(/\.([cm]?[jt]sx?|vue|svelte|astro)$/, '').replace(/\/index$/, ''));
}
