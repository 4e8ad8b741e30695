import { existsSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import {
  absolutePath,
  ancestors,
  diskOf,
  findPackages,
  findRepositoryRoot,
  isFile,
  isFolder,
} from '@betterest/kit';
import {
  isInside,
  isScript,
  realPath,
  relativePath,
  remember,
  type Context,
  type Packages,
} from '@betterest/kit';
import { reachable } from '../graph.js';
import { Modules, type ResolvedImport } from '../imports/modules.js';
import { isInstalled } from '../layout.js';
import { packageIn, type Manifest } from '../manifest.js';
import { BuildOutput } from './build-output.js';
import { ASSET, candidatesFor } from './candidates.js';
import type { Lack } from './lack.js';
import { Manifests, targetsIn } from './manifests.js';

type Cause = Pick<Lack, 'kind' | 'name' | 'remedy'>;

/**
 * Whether the nearest node_modules is another folder's, as in a worktree that links to one or lies below one, or
 * has a link to a package's source outside the checkout.
 */
export function borrowsModules(folder: string, top: string): boolean {
  const modules = ancestors(folder).map((it) => absolutePath(it, 'node_modules'));
  const nearest = modules.find(
    (path) => isFolder(path) && readdirSync(path).some((name) => !name.startsWith('.')),
  );
  return nearest !== undefined && (!isInside(top, realPath(nearest)) || linksOutside(nearest, top));
}

function linksOutside(modules: string, top: string): boolean {
  const entries = readdirSync(modules, { withFileTypes: true });
  // An installer leaves a file of its state. Its links can be trusted, and pnpm's are too many to follow in each run.
  if (entries.some((entry) => entry.isFile() && entry.name.startsWith('.'))) return false;
  return entries.some((entry) => {
    const path = `${modules}/${entry.name}`;
    if (entry.name.startsWith('@')) return isFolder(path) && linksOutside(path, top);
    if (!entry.isSymbolicLink()) return false;
    const target = realPath(path);
    return target !== top && !isInside(top, target) && !isInstalled(target);
  });
}

/** Finds the imports that fail, or mislead, because of what was installed, built or generated. */
export class Checkout {
  private readonly lacks = new Map<string, Lack[]>();
  private readonly behind = new Map<string, Lack[]>();

  private constructor(
    private readonly top: string,
    private readonly modules: Modules,
    private readonly manifests: Manifests,
    private readonly output: BuildOutput,
    private readonly workspace: Packages,
  ) {}

  static open(top: string, context: Context): Promise<Checkout> {
    const disk = diskOf(context);
    return disk.once(`checkout ${top}`, async () => {
      const output = new BuildOutput(top, new Set(await disk.list(top)));
      const modules = await Modules.open(top, context);
      return new Checkout(top, modules, new Manifests(top), output, await findPackages(top));
    });
  }

  lacksOf(importer: string): Lack[] {
    return remember(this.lacks, importer, () =>
      this.modules.importsOf(importer).flatMap((it) => {
        const specifier = it.specifier.replace(/\?.*/, '');
        const cause = this.causeOf(importer, { ...it, specifier });
        return cause ? { ...cause, importer, specifier, isAsset: ASSET.test(specifier) } : [];
      }),
    );
  }

  /** Those of a file, and of all the project's files that it leads to. */
  lacksBehind(start: string): Lack[] {
    const next = (path: string): string[] =>
      this.modules
        .importsOf(path)
        .flatMap(({ target }) =>
          target && isInside(this.top, target) && !isInstalled(target) ? target : [],
        );
    return remember(this.behind, start, () =>
      [...reachable([start], next)].flatMap((it) => this.lacksOf(it)),
    );
  }

  save(): void {
    this.modules.save();
  }

  private causeOf(importer: string, { specifier, target }: ResolvedImport): Cause | undefined {
    if (target === null || (target && isInstalled(target) && isScript(target)))
      return this.uninstalled(importer, typesOf(specifier));
    if (target) return this.borrowed(target) ?? this.outdated(importer, target);
    const name = packageIn(specifier);
    const aliases = {
      ...this.modules.resolver.settingsOf(importer).options,
      owner: this.manifests.above(importer)[0],
    };
    const generated = candidatesFor(importer, specifier, aliases).find((path) =>
      this.output.isGenerated(path),
    );
    return (
      this.uninstalled(importer, name) ??
      this.unbuilt(this.localPackage(importer, name), specifier.slice(name.length)) ??
      (generated === undefined ? undefined : this.ungenerated(importer, generated)) ??
      this.uninstalled(importer, typesOf(specifier))
    );
  }

  private uninstalled(importer: string, name: string): Cause | undefined {
    const folders = ancestors(dirname(importer));
    const isThere = (folder: string): boolean =>
      isFolder(absolutePath(folder, 'node_modules', name)) || isFile(`${folder}/.pnp.cjs`);
    const owner = this.manifests.above(importer).find((it) => versionIn(it, name) !== undefined);
    if (!owner || folders.some(isThere)) return undefined;
    const { workspaceRoot, folders: members } = this.workspace;
    const remedy = this.manifests.install(
      owner.folder,
      members.includes(owner.folder) ? workspaceRoot : undefined,
    );
    return { kind: 'uninstalled', name, remedy };
  }

  /** The package's source, if it lies in this checkout. */
  private localPackage(importer: string, name: string): Manifest | undefined {
    const declared = this.manifests.above(importer).flatMap((it) => {
      const path = /^(?:file|link|portal):(.+)/.exec(versionIn(it, name) ?? '')?.[1];
      return path === undefined ? [] : absolutePath(it.folder, path);
    });
    const linked = this.manifests
      .installedWith(importer)
      .map((folder) => realPath(absolutePath(folder, 'node_modules', name)));
    return [...declared, ...linked]
      .filter((folder) => isInside(this.top, folder) && !isInstalled(folder))
      .map((folder) => this.manifests.at(folder))
      .find(Boolean);
  }

  /** A misspelt path into a package that is built is the importer's own fault. */
  private unbuilt(manifest: Manifest | undefined, subpath: string): Cause | undefined {
    if (!manifest) return undefined;
    const { folder, exports, types, typings, main, module } = manifest;
    const exact = subpath === '' ? [types, typings, main, module] : [];
    const named = (exports as Record<string, unknown> | undefined)?.[`.${subpath}`];
    const outputFolders = [...targetsIn(exports), `.${subpath}`].map(
      (it) => /^(\.\/)?[^/*]+/.exec(it)?.[0] ?? '.',
    );
    const isMissing = (path: string, inside = ''): boolean =>
      !existsSync(absolutePath(folder, path)) &&
      this.output.isOutput(absolutePath(folder, path, inside), folder);
    const isUnbuilt =
      targetsIn([exact, named]).some((path) => isMissing(path)) ||
      outputFolders.some((it) => isMissing(it, 'index.js'));
    return isUnbuilt ? this.toBuild('unbuilt', manifest) : undefined;
  }

  private ungenerated(importer: string, path: string): Cause {
    const [owner] = this.manifests.above(path);
    const remedy = this.manifests.generate(path);
    const isBuild =
      owner && (owner !== this.manifests.above(importer)[0] || /\/(dist|build|out)\//.test(path));
    if (isBuild && !remedy) return this.toBuild('unbuilt', owner);
    return {
      kind: 'ungenerated',
      name: path,
      remedy: remedy ?? (owner && this.manifests.build(owner.folder)),
    };
  }

  private outdated(importer: string, target: string): Cause | undefined {
    const owner = this.manifests.above(target).find(({ name }) => name !== undefined);
    if (!owner || isInstalled(target) || this.manifests.above(importer).find((it) => it.name) === owner)
      return undefined;
    const declarations = owner.types ?? owner.typings;
    const lacksTypes =
      declarations !== undefined &&
      this.unbuilt({ ...owner, main: declarations, module: declarations, exports: {} }, '');
    if (lacksTypes && /\.[cm]?jsx?$/.test(target)) return lacksTypes;
    return this.output.isStale(target, owner.folder) ? this.toBuild('stale', owner) : undefined;
  }

  /** A package that this checkout has too, but that the import finds in another. */
  private borrowed(target: string): Cause | undefined {
    const other =
      isInside(this.top, target) || isInstalled(target) ? null : findRepositoryRoot(dirname(target));
    const own = other && this.manifests.above(absolutePath(this.top, relativePath(other, target)))[0];
    if (!other || !own || own.folder === this.top) return undefined;
    return { kind: 'borrowed', name: this.nameOf(own), remedy: this.manifests.install(this.top, undefined) };
  }

  private toBuild(kind: Lack['kind'], manifest: Manifest): Cause {
    return { kind, name: this.nameOf(manifest), remedy: this.manifests.build(manifest.folder) };
  }

  private nameOf({ name, folder }: Manifest): string {
    return name ?? relativePath(this.top, folder);
  }
}

/** Peers and optional dependencies may be missing from a whole install. */
function versionIn({ dependencies, devDependencies }: Manifest, name: string): string | undefined {
  const declared = { ...dependencies, ...devDependencies };
  return Object.hasOwn(declared, name) ? declared[name] : undefined;
}

function typesOf(specifier: string): string {
  return `@types/${isBuiltin(specifier) ? 'node' : packageIn(specifier).replace(/^@(.*)\//, '$1__')}`;
}
