import { absolutePath, foldersUpToTop, isFile, remember } from '@betterest/kit';
import { isInstalled, reachable } from '@betterest/project';
import type TypeScript from 'typescript';

/** One tsconfig that names files of its own. */
export interface Program {
  tsconfig: string;
  options: TypeScript.CompilerOptions;
  fileNames: string[];
  /** With all of the project's scripts that they import. */
  allFiles(): Set<string>;
}

/** What these tsconfigs compile. With `followsAll`, references count even beside a tsconfig's own files. */
export async function readPrograms(tsconfigs: string[], followsAll = false): Promise<Program[]> {
  const { default: ts } = await import('typescript');
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const requests = new Map<string, string[]>();
  const requestsOf = (path: string): string[] =>
    remember(requests, path, () =>
      ts
        .preProcessFile(ts.sys.readFile(path) ?? '', true, true)
        .importedFiles.map(({ fileName }) => fileName),
    );
  const programs: Program[] = [];
  reachable(tsconfigs, (tsconfig) => {
    const parsed = ts.getParsedCommandLineOfConfigFile(tsconfig, {}, host);
    const { options = {}, fileNames = [], projectReferences = [] } = parsed ?? {};
    const allFiles = (): Set<string> => {
      const cache = ts.createModuleResolutionCache(tsconfig, (name) => name, options);
      return reachable(fileNames, (path) =>
        requestsOf(path).flatMap((name) => {
          const found = ts.resolveModuleName(name, path, options, ts.sys, cache).resolvedModule
            ?.resolvedFileName;
          return found && !isInstalled(found) ? found : [];
        }),
      );
    };
    if (fileNames.length > 0) programs.push({ tsconfig, options, fileNames, allFiles });
    return followsAll || fileNames.length === 0
      ? projectReferences.map((it) => ts.resolveProjectReferencePath(it))
      : [];
  });
  return programs;
}

export function programsOf({
  tsconfig,
  packages,
}: {
  tsconfig: string;
  packages?: string[];
}): Promise<Program[]> {
  const nearest = (folder: string): string | undefined =>
    foldersUpToTop(folder)
      .map((above) => absolutePath(above, tsconfig))
      .find(isFile);
  return readPrograms(
    packages?.flatMap((folder) => nearest(folder) ?? []) ?? [tsconfig],
    packages !== undefined,
  );
}

export function isJavaScript(path: string): boolean {
  return /\.[cm]?jsx?$/.test(path);
}

export function isTypeScript(path: string): boolean {
  return /(?<!\.d)\.[cm]?tsx?$/.test(path);
}
