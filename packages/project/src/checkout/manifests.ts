import { dirname } from 'node:path';
import { ancestors, isInside, remember } from '@betterest/kit';
import { readManifest, type Manifest } from '../manifest.js';
import type { Remedy } from './lack.js';
import { detectPackageManager, installerIn } from './package-manager.js';

const BUILDS = [
  /^build$/,
  /^(build|compile)\b(?!.*(watch|docs|storybook))/,
  /^(prepare|prepack|prepublishOnly)$/,
];
const GENERATES = /\b(gen|generated?|codegen|typegen|protoc?)\b/i;

/** The project's package.json files, and the commands in them. */
export class Manifests {
  private readonly known = new Map<string, Manifest | undefined>();

  constructor(private readonly top: string) {}

  at(folder: string): Manifest | undefined {
    return remember(this.known, folder, readManifest);
  }

  /** Nearest first. */
  above(path: string): Manifest[] {
    return this.foldersUp(dirname(path)).flatMap((folder) => this.at(folder) ?? []);
  }

  /** The folders above a file, as far as one install reaches. A folder with a lock file has an install of its own. */
  installedWith(path: string): string[] {
    const folders = this.foldersUp(dirname(path));
    const last = folders.findIndex(installerIn);
    return last < 0 ? folders : folders.slice(0, last + 1);
  }

  /** A workspace installs at its root. Any other package does so in its own folder. */
  install(folder: string, workspaceRoot: string | undefined): Remedy {
    return { command: `${this.managerOf(folder)} install`, folder: workspaceRoot ?? folder };
  }

  build(folder: string): Remedy | undefined {
    return this.findScript(
      `${folder}/package.json`,
      BUILDS.map((pattern) => (name) => pattern.test(name)),
    );
  }

  /** A script that names the file or its folder, or else one that sounds as if it made code. */
  generate(path: string): Remedy | undefined {
    const [file = '', folder = ''] = path
      .replace(/\.[^/]*$/, '')
      .split('/')
      .reverse();
    const names = (word: string) => (_: string, command: string) =>
      !/^(src|lib|index)$/.test(word) && command.split(/[^\w-]+/).includes(word);
    return this.findScript(path, [
      (name, command) => GENERATES.test(name) && (names(file)(name, command) || names(folder)(name, command)),
      (name) => GENERATES.test(name),
      names(file),
      (_, command) => GENERATES.test(command),
    ]);
  }

  private findScript(
    path: string,
    tests: ((name: string, command: string) => boolean)[],
  ): Remedy | undefined {
    for (const { folder, scripts = {} } of this.above(path)) {
      const [found] = tests.flatMap((test) =>
        Object.entries(scripts).filter((it) => test(it[0], String(it[1]))),
      );
      if (found) return { command: `${this.managerOf(folder)} run ${found[0]}`, folder };
    }
    return undefined;
  }

  private managerOf(start: string): string {
    return detectPackageManager(this.foldersUp(start)).name;
  }

  private foldersUp(start: string): string[] {
    return ancestors(start).filter((folder) => folder === this.top || isInside(this.top, folder));
  }
}

/** The files that a manifest's field names, at any depth of conditions. */
export function targetsIn(field: unknown): string[] {
  if (typeof field === 'string') return [field];
  return typeof field === 'object' && field ? Object.values(field).flatMap(targetsIn) : [];
}
