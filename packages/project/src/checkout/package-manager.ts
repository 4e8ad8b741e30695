import { isFile, readSource } from '@betterest/kit';

export interface PackageManager {
  name: 'npm' | 'pnpm' | 'yarn' | 'bun';
  /** Where dependencies are installed from: the project's folder, or its workspace's. */
  folder: string;
  /** What package.json's `packageManager` asks for, or else the major version that wrote the lock file. */
  version: string | undefined;
  isYarnClassic: boolean;
  /** Under Yarn's Plug'n'Play there is no node_modules. */
  isPlugAndPlay: boolean;
}

const SIGNS: [file: string, name: PackageManager['name']][] = [
  ['pnpm-lock.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['package-lock.json', 'npm'],
  ['pnpm-workspace.yaml', 'pnpm'],
  ['.yarnrc.yml', 'yarn'],
];

const PIN = /"packageManager"\s*:\s*"(npm|pnpm|yarn|bun)@(\d[\w.-]*)/;

/** The pnpm for each older lock file format. Later ones refuse a frozen install from it. */
const PNPM_BY_LOCK: Record<string, string> = { '5.3': '6', '5.4': '7', '6.0': '8', '6.1': '8' };

/** `folders` are the project's and those above it, nearest first. */
export function detectPackageManager(folders: string[]): PackageManager {
  for (const folder of folders) {
    const [, pinned, version] = PIN.exec(textOf(`${folder}/package.json`)) ?? [];
    const name = (pinned as PackageManager['name'] | undefined) ?? installerIn(folder);
    if (name) return described(name, folder, version ?? versionInUse(name, folder));
  }
  return described('npm', folders[0] ?? '.', undefined);
}

/** Undefined for a folder that has no install of its own. */
export function installerIn(folder: string): PackageManager['name'] | undefined {
  return SIGNS.find(([file]) => isFile(`${folder}/${file}`))?.[1];
}

function described(
  name: PackageManager['name'],
  folder: string,
  version: string | undefined,
): PackageManager {
  const isYarnClassic = name === 'yarn' && /^1\b/.test(version ?? '');
  const hasModules = /^nodeLinker: *["']?(node-modules|pnpm)/m.test(textOf(`${folder}/.yarnrc.yml`));
  return {
    name,
    folder,
    version,
    isYarnClassic,
    isPlugAndPlay: name === 'yarn' && !isYarnClassic && !hasModules,
  };
}

function versionInUse(name: PackageManager['name'], folder: string): string | undefined {
  if (name === 'yarn') {
    const format = /^__metadata:\s+version: (\d+)/m.exec(textOf(`${folder}/yarn.lock`))?.[1];
    if (format) return Number(format) < 7 ? '3' : '4';
    return isFile(`${folder}/.yarnrc.yml`) ? '4' : '1';
  }
  if (name !== 'pnpm') return undefined;
  const installer = /packageManager"?: "?pnpm@(\d+)/.exec(
    textOf(`${folder}/node_modules/.modules.yaml`),
  )?.[1];
  const format = /^lockfileVersion: '?([\d.]+)/m.exec(textOf(`${folder}/pnpm-lock.yaml`))?.[1];
  return installer ?? PNPM_BY_LOCK[format ?? ''] ?? '10';
}

function textOf(path: string): string {
  return (isFile(path) && readSource(path)?.text) || '';
}
