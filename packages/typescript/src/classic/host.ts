import { posix } from 'node:path';
import type ts from 'typescript';
import type { Disk, Entries } from '../disk.js';
import type { ParsedFiles } from './parsed-files.js';

export type TypeScript = typeof ts & {
  /** Not declared, but the only way to learn which folders `include` walks. The same from 4.9 to 6. */
  matchFiles(
    folder: string,
    extensions: readonly string[] | undefined,
    excludes: readonly string[] | undefined,
    includes: readonly string[] | undefined,
    useCaseSensitiveFileNames: boolean,
    currentDirectory: string,
    depth: number | undefined,
    entries: (folder: string) => Entries,
    realPath: (path: string) => string,
  ): string[];
};

type ConfigHost = ts.ParseConfigHost & Pick<ts.CompilerHost, 'readDirectory'>;

export function parseConfig(ts: TypeScript, path: string, disk: Disk): ts.ParsedCommandLine {
  const source = ts.readJsonConfigFile(path, (name) => disk.read(name));
  const folder = posix.dirname(path);
  return ts.parseJsonSourceFileConfigFileContent(
    source,
    configHost(ts, folder, disk),
    folder,
    undefined,
    path,
  );
}

export function compilerHost(
  ts: TypeScript,
  folder: string,
  options: ts.CompilerOptions,
  disk: Disk,
  parsedFiles: ParsedFiles,
): ts.CompilerHost & Pick<ts.WatchCompilerHost<ts.BuilderProgram>, 'useSourceOfProjectReferenceRedirect'> {
  const settings = `${ts.version} ${ts.createDocumentRegistry().getKeyForCompilationSettings(options)}`;
  return {
    ...ts.createCompilerHost(options),
    ...configHost(ts, folder, disk),
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCurrentDirectory: () => folder,
    getDirectories: (path) => disk.entries(path).directories,
    useSourceOfProjectReferenceRedirect: () => true,
    // As tsc does since 5.3, which saves parsing most comments.
    jsDocParsingMode: (ts.JSDocParsingMode as typeof ts.JSDocParsingMode | undefined)?.ParseForTypeErrors,
    trace() {},
    getSourceFile(path, how) {
      const text = disk.read(path);
      if (text === undefined) return undefined;
      const format = typeof how === 'object' ? how.impliedNodeFormat : undefined;
      return parsedFiles.get(path, text, `${settings} ${String(format)}`, () =>
        ts.createSourceFile(path, text, how),
      );
    },
  };
}

function configHost(ts: TypeScript, folder: string, disk: Disk): ConfigHost {
  const { useCaseSensitiveFileNames } = ts.sys;
  const realpath = (path: string): string => disk.realPath(path);
  const entries = (path: string): Entries => disk.entries(path);
  return {
    useCaseSensitiveFileNames,
    realpath,
    readFile: (path) => disk.read(path),
    fileExists: (path) => disk.kind(path) === 'file',
    directoryExists: (path) => disk.kind(path) === 'folder',
    readDirectory: (path, extensions, excludes, includes, depth) =>
      ts.matchFiles(
        path,
        extensions,
        excludes,
        includes,
        useCaseSensitiveFileNames,
        folder,
        depth,
        entries,
        realpath,
      ),
  };
}
