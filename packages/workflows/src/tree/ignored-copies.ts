import { readdirSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { isFile, isFolder, isInside, isScript, realPath, remember, tryStat } from '@betterest/kit';
import type { MirrorPaths } from '@betterest/kit';
import { followConfigs } from '@betterest/project';
import { isSmallFolder, PACKAGE_STORE, textAt, type Links } from './copy-tree.js';

/** The outermost node_modules in a path, and the package or store that the path ends in. */
const INSTALLED = /^(.*?\/node_modules)\/(?:.*\/node_modules\/)?(.+)$/;
const NAMES_FOLDERS = /^(package|[jt]sconfig.*)\.json$/;
const IMPORTED = /(?<=\b(?:from|import|require)[\s(]*['"])[^'"\n]*\/[^'"\n]*/g;

/**
 * Replaces a mirror's links with copies, for tests that may write. No file system offers a link that only reads, so
 * what is too large to copy is left out, unless the project names it.
 */
export class IgnoredCopies {
  private readonly copiedAt = new Map<string, number>();
  private readonly isSmallInstall = new Map<string, boolean>();
  private imports: string | undefined;

  constructor(
    private readonly mirror: MirrorPaths,
    private readonly links: Links,
    private readonly files: readonly string[],
  ) {}

  /** A later call takes in what the user has built since. */
  update(configPaths: string[]): void {
    const { files, links } = this;
    const ours = followConfigs(configPaths, { files, exists: isFile, textsOf: (path) => [textAt(path)] });
    const configs = [...ours, ...files.filter((path) => NAMES_FOLDERS.test(basename(path)))]
      .filter((path) => !path.endsWith('ignore'))
      .map(textAt)
      .join('\n');
    const namedPackages = new Set(configs.match(/(?<=node_modules[/'", ]+)(@[\w.-]+\/)?[\w.-]+/g));
    for (const path of links.paths) {
      const since = this.copiedAt.get(path);
      if (since !== undefined && (since === Infinity || !hasChanged(path, since))) continue;
      const isInstalled = isInstalledPath(path);
      const isCopied = isInstalled
        ? this.mayBeWritten(path, namedPackages)
        : (isFolder(path) && isSmallFolder(path)) || this.isNamed(path, configs);
      if (isInstalled && !isCopied) continue;
      this.copiedAt.set(path, isCopied ? Date.now() : Infinity);
      rmSync(this.mirror.pathOf(path), { recursive: true, force: true });
      if (isCopied) links.copy(path);
    }
  }

  /**
   * A small install is copied whole. Of a large one only what is named, since a linked package finds the real copy of
   * each other one, and would not share it with the project's code.
   */
  private mayBeWritten(path: string, named: ReadonlySet<string>): boolean {
    const [, install, name = ''] = INSTALLED.exec(path) ?? [];
    if (install === undefined) return false;
    const holds = (other: string): boolean => isInside(path, realPath(`${install}/${other}`));
    const isNamed = PACKAGE_STORE.test(name) ? [...named].some(holds) : named.has(name);
    return isNamed || remember(this.isSmallInstall, install, isSmallFolder);
  }

  /** A key, such as a tsconfig's `target`, names no folder. */
  private isNamed(path: string, configs: string): boolean {
    const name = basename(path).replace(/\W/g, (character) => `\\${character}`);
    if (new RegExp(String.raw`(?<![\w.-])${name}(?![a-z_-]|["']?:)`).test(configs)) return true;
    this.imports ??= this.files
      .filter((file) => isScript(file) || /\.(vue|svelte)$/.test(file))
      .flatMap((file) => textAt(file)?.match(IMPORTED) ?? [])
      .join('\n');
    return new RegExp(`/${name}(/|$)`, 'm').test(this.imports);
  }
}

/** Packages of npm, Yarn, pnpm, Composer or Python, which every tool needs. */
function isInstalledPath(path: string): boolean {
  const isPackage = /\/node_modules\/[^.]/.test(path) || PACKAGE_STORE.test(basename(path));
  return isPackage || isFile(`${path}/autoload.php`) || isFile(`${path}/pyvenv.cfg`);
}

function hasChanged(path: string, since: number): boolean {
  const isNewer = (name: string): boolean => (tryStat(name)?.ctimeMs ?? 0) >= since;
  const inside = isFolder(path) ? readdirSync(path, { recursive: true, encoding: 'utf8' }) : [];
  return isNewer(path) || inside.some((name) => isNewer(`${path}/${name}`));
}
