import { posix } from 'node:path';
import { remember, SourceFile } from '@betterest/kit';
import type ts from 'typescript';
import { compilerHost, parseConfig, type TypeScript } from '../classic/host.js';
import type { ParsedFiles } from '../classic/parsed-files.js';
import type { Project } from '../compiler.js';
import { Disk } from '../disk.js';

/** By path, the texts that stand in for the files'. */
export type Texts = ReadonlyMap<string, string>;

/** Only JavaScript, without comments, and in a folder where it cannot clash with a source. Nothing is written. */
const EMIT_OPTIONS = {
  ...{ noEmit: false, noEmitOnError: false, emitDeclarationOnly: false, removeComments: true, outFile: '' },
  ...{ declaration: false, composite: false, incremental: false, sourceMap: false, inlineSourceMap: false },
  outDir: '/betterest-output',
};

/** Tries texts in a project. Each method gives the paths of those that fail it. */
export class Trials {
  /** With the test's options. */
  private readonly config: ts.ParsedCommandLine;
  private readonly ownOptions: ts.CompilerOptions;
  private readonly emitted = new Map<string, string | undefined>();
  private readonly errors = new Map<string, number[]>();

  constructor(
    private readonly ts: TypeScript,
    private readonly project: Project,
    private readonly parsedFiles: ParsedFiles,
  ) {
    const { configPath, disk } = project;
    this.config = parseConfig(ts, configPath, disk);
    const { options } = parseConfig(ts, configPath, new Disk(disk.lookups));
    // From 5.6 it can emit a file without checking all of it.
    this.ownOptions = { ...options, ...EMIT_OPTIONS, noCheck: !/^(4\.|5\.[0-5]\.)/.test(ts.version) };
  }

  /** For the project as it is now. It parses nothing that the trials or the run have parsed. */
  openService(): ts.LanguageService {
    const { options, fileNames, projectReferences } = this.config;
    const host = this.host(options, this.project.disk);
    const registry: ts.DocumentRegistry = {
      ...this.ts.createDocumentRegistry(host.useCaseSensitiveFileNames()),
      acquireDocumentWithKey: (path, ...[, , , , , , how]) =>
        host.getSourceFile(path, how ?? this.ts.ScriptTarget.Latest) as ts.SourceFile,
    };
    const serviceHost: ts.LanguageServiceHost = {
      ...(host as Omit<ts.CompilerHost, 'writeFile' | 'readDirectory' | 'getCancellationToken'>),
      getCompilationSettings: () => options,
      getScriptFileNames: () => fileNames,
      getProjectReferences: () => projectReferences,
      getProjectVersion: () => '1',
      getScriptVersion: () => '1',
      getScriptSnapshot: (path) => {
        const text = host.readFile(path);
        return text === undefined ? undefined : this.ts.ScriptSnapshot.fromString(text);
      },
    };
    return this.ts.createLanguageService(serviceHost, registry);
  }

  /** It loads a second compiler, our own. */
  async addingEscapes(): Promise<(texts: Texts) => string[]> {
    const { findEscapes } = await import('../escapes/find-escapes.js');
    const { disk, fileNames, configPath } = this.project;
    return (texts) =>
      findEscapes({
        now: [...texts].map(([path, text]) => new SourceFile(path, text)),
        before: [...texts.keys()].map((path) => new SourceFile(path, disk.read(path) ?? '')),
        files: fileNames,
        configs: [configPath],
      }).map(({ path }) => path);
  }

  /** By the project's own options, since those build what runs. */
  changingOutput(texts: Texts): string[] {
    const [before, after] = this.programs(this.ownOptions, texts);
    // A file alone costs far less than a program. Only a program knows which of its imports are types.
    const alone = (fileName: string, text = ''): string =>
      this.ts.transpileModule(text, { fileName, compilerOptions: this.ownOptions }).outputText;
    return [...texts.keys()].filter((path) => {
      if (
        !/\.d\.[^/]*ts$/.test(path) &&
        alone(path, texts.get(path)) === alone(path, this.project.disk.read(path))
      )
        return false;
      const old = remember(this.emitted, path, () => emit(before(), path));
      return old === undefined || emit(after(), path) !== old;
    });
  }

  /** Only in the files themselves. A whole run shows the rest. */
  addingErrors(texts: Texts): string[] {
    const [before, after] = this.programs(this.config.options, texts);
    const codesIn = (program: ts.Program, path: string): number[] =>
      program.getSemanticDiagnostics(program.getSourceFile(path)).map(({ code }) => code);
    return [...texts.keys()].filter((path) => {
      const left = [...remember(this.errors, path, () => codesIn(before(), path))];
      return codesIn(after(), path).some(
        (code) => !left.includes(code) || !left.splice(left.indexOf(code), 1),
      );
    });
  }

  private host(options: ts.CompilerOptions, disk: Disk): ts.CompilerHost {
    return compilerHost(this.ts, posix.dirname(this.project.configPath), options, disk, this.parsedFiles);
  }

  /** The program without these texts and with them, each made on first use. */
  private programs(options: ts.CompilerOptions, texts: Texts): [() => ts.Program, () => ts.Program] {
    const lazy = (shown: Texts): (() => ts.Program) => {
      let program: ts.Program | undefined;
      const disk = this.project.disk.fork();
      for (const [path, text] of shown) disk.show(path, text);
      const { fileNames, projectReferences = [] } = this.config;
      // The compiler emits nothing for a workspace's source that it found through node_modules, unless it is a root.
      const rootNames = [...new Set([...fileNames, ...texts.keys()])];
      return () =>
        (program ??= this.ts.createProgram({
          rootNames,
          options,
          projectReferences,
          host: this.host(options, disk),
        }));
    };
    return [lazy(new Map()), lazy(texts)];
  }
}

/** Undefined when the compiler will not say. */
function emit(program: ts.Program, path: string): string | undefined {
  const file = program.getSourceFile(path);
  if (!file || file.isDeclarationFile) return file && '';
  let output: string | undefined;
  program.emit(file, (_name, text) => (output = text));
  return output;
}
