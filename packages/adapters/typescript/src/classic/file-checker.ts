import type ts from 'typescript';
import { remember, withinStack } from '@betterest/kit';
import type { CompilerContext, Diagnostic, Project } from '../compiler.js';
import { findDeprecated } from '../search/find-deprecated.js';
import { findInferredAny } from '../search/find-inferred-any.js';
import type { Build, Dialect } from './build.js';
import { deepestFile, TOO_DEEP } from './deep-nesting.js';
import type { TypeScript } from './host.js';
import type { FileOutcome, Outcome } from './last-check.js';

const SEARCHES = { deprecated: findDeprecated, 'inferred-any': findInferredAny };
const STALE = 'A newer save has made this check useless.';

/** Checks files with one checker, each once. */
export class FileChecker {
  readonly program: ts.Program;
  private readonly general: Diagnostic[];
  private readonly globalCount: number;
  private readonly checked = new Map<string, FileOutcome>();

  constructor(
    private readonly dialect: Dialect,
    build: Build,
    private readonly project: Project,
    private readonly context: CompilerContext,
  ) {
    const program = (this.program = build.program);
    build.isUntouched = false;
    const global = withinStack(
      () => deepestFile(program),
      () => program.getGlobalDiagnostics(),
      TOO_DEEP,
    );
    const general = [
      ...program.getConfigFileParsingDiagnostics(),
      ...program.getOptionsDiagnostics(),
      ...global,
    ];
    this.general = general.map((it) => toDiagnostic(dialect.ts, it));
    this.globalCount = global.length;
  }

  /** Its errors alone. */
  check(path: string): FileOutcome {
    try {
      return remember(this.checked, path, () =>
        withinStack(
          () => path,
          () => this.checkAnew(path),
          TOO_DEEP,
        ),
      );
    } catch (error) {
      const wasStale = error instanceof this.dialect.ts.OperationCanceledException;
      throw wasStale ? new Error(STALE) : error;
    }
  }

  /** Checks the project's own files, but for those whose outcome is `known`. */
  checkAll(known?: ReadonlyMap<string, FileOutcome>): Outcome {
    const paths = this.program
      .getSourceFiles()
      .map(({ fileName }) => fileName)
      .filter(this.project.owns);
    // All errors first, since the questions of a search can change where the checker reports some.
    for (const path of paths) if (!known?.has(path)) this.check(path);
    return {
      general: this.general,
      byFile: paths.map((path) => [path, known?.get(path) ?? this.search(path)]),
    };
  }

  /** Whether the checker has since met errors that it could not put in a file. */
  get hasStrayErrors(): boolean {
    return this.program.getGlobalDiagnostics().length > this.globalCount;
  }

  private search(path: string): FileOutcome {
    const outcome = this.check(path);
    const file = this.program.getSourceFile(path);
    const searches = this.project.wanted?.filter((it) => it !== 'errors') ?? [];
    if (!file || searches.length === 0) return outcome;
    if (this.context.isStale?.()) throw new Error(STALE);
    this.context.progress(path);
    const found = searches.flatMap((it) => SEARCHES[it](this.dialect.ts, this.program, file));
    return { ...outcome, diagnostics: [...outcome.diagnostics, ...found] };
  }

  private checkAnew(path: string): FileOutcome {
    const { program, dialect, project } = this;
    const file = program.getSourceFile(path);
    const convert = (diagnostic: ts.Diagnostic): Diagnostic => toDiagnostic(dialect.ts, diagnostic);
    const wantsErrors = project.wanted?.includes('errors') ?? true;
    const token = this.cancellation();
    token.throwIfCancellationRequested();
    this.context.progress(path);
    const diagnostics = [
      ...program.getSyntacticDiagnostics(file).map((it) => ({ ...convert(it), unparsable: true })),
      ...(wantsErrors ? program.getSemanticDiagnostics(file, token).map(convert) : []),
      ...(wantsErrors && project.declarations
        ? program.getDeclarationDiagnostics(file, token).map(convert)
        : []),
    ];
    return { diagnostics, gaveUp: dialect.gaveUpOn?.(path, program) };
  }

  private cancellation(): ts.CancellationToken {
    const isCancellationRequested = (): boolean => this.context.isStale?.() ?? false;
    const throwIfCancellationRequested = (): void => {
      // The only error after which the compiler discards its half-filled checker.
      if (isCancellationRequested()) throw new this.dialect.ts.OperationCanceledException() as Error;
    };
    return { isCancellationRequested, throwIfCancellationRequested };
  }
}

export function toDiagnostic(
  ts: TypeScript,
  { file, code, messageText, start = 0, length = 0 }: ts.Diagnostic,
): Diagnostic {
  const message = ts.flattenDiagnosticMessageText(messageText, '\n');
  return { path: file?.fileName, code, message, start, end: start + length };
}
