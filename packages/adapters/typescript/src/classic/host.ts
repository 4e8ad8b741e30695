import { posix } from 'node:path';
import { forwardSlashes, withinStack } from '@betterest/kit';
import type ts from 'typescript';
import type { Disk } from '../disk.js';
import type { Entries } from '../lookups.js';
import { TOO_DEEP } from './deep-nesting.js';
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

export function parseConfig(
  ts: TypeScript,
  path: string,
  disk: Disk,
  componentEndings: string[] = [],
): ts.ParsedCommandLine {
  const source = ts.readJsonConfigFile(path, (name) => disk.read(name));
  const folder = posix.dirname(path);
  return ts.parseJsonSourceFileConfigFileContent(
    source,
    configHost(ts, folder, disk),
    folder,
    undefined,
    path,
    undefined,
    componentEndings.map((extension) => ({
      extension,
      isMixedContent: true,
      scriptKind: ts.ScriptKind.Deferred,
    })),
  );
}

export function compilerHost(
  ts: TypeScript,
  folder: string,
  options: ts.CompilerOptions,
  disk: Disk,
  parsedFiles: ParsedFiles,
): ts.CompilerHost & Pick<ts.WatchCompilerHost<ts.BuilderProgram>, 'useSourceOfProjectReferenceRedirect'> {
  const settings = ts.createDocumentRegistry().getKeyForCompilationSettings(options);
  // As for `tsc --build`, other options have no bearing on a declaration file. Before 5.3 it held its resolutions.
  const settingsFor = (path: string): unknown =>
    'JSDocParsingMode' in ts && /\.d\.[cm]?ts$/.test(path) ? options.target : settings;
  const libraries = disk.lookups.realPath(posix.dirname(forwardSlashes(ts.getDefaultLibFilePath(options))));
  return {
    ...ts.createCompilerHost(options),
    ...configHost(ts, folder, disk),
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCurrentDirectory: () => folder,
    getDefaultLibLocation: () => libraries,
    getDefaultLibFileName: (given) => `${libraries}/${ts.getDefaultLibFileName(given)}`,
    getDirectories: (path) => disk.folders(path),
    useSourceOfProjectReferenceRedirect: () => true,
    trace() {},
    getSourceFile(path, how) {
      const text = disk.read(path);
      if (text === undefined) return undefined;
      const given = typeof how === 'object' ? how : undefined;
      const jsDocParsingMode = commentsToParse(ts, options, path);
      const blame = (): string => {
        // The parser clears its state only when a parse ends, and what is left would mislead the next one.
        ts.createSourceFile('empty.ts', '', how);
        return path;
      };
      const chosen = given && jsDocParsingMode ? { ...given, jsDocParsingMode } : how;
      const parse = (): ts.SourceFile =>
        withinStack(blame, () => ts.createSourceFile(path, text, chosen), TOO_DEEP);
      // A text that is only shown must not take the place of the file's.
      if (text !== disk.lookups.text(path)) return parse();
      return parsedFiles.get(
        path,
        text,
        [ts.version, settingsFor(path), given?.impliedNodeFormat, jsDocParsingMode].join(),
        parse,
      );
    },
  };
}

/** In TypeScript files, all that a comment can do is use a name by linking to it. Undefined before 5.3. */
function commentsToParse(
  ts: TypeScript,
  options: ts.CompilerOptions,
  path: string,
): ts.JSDocParsingMode | undefined {
  const modes = ts.JSDocParsingMode as typeof ts.JSDocParsingMode | undefined;
  const reportsUnused = Boolean(options.noUnusedLocals) || Boolean(options.noUnusedParameters);
  const isInstalled = path.includes('/node_modules/') && path.endsWith('.d.ts');
  return reportsUnused && !isInstalled ? modes?.ParseForTypeErrors : modes?.ParseForTypeInfo;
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
