import { existsSync } from 'node:fs';
import { remember, type Context, type Task } from '@betterest/kit';
import type { SourceFile } from 'typescript';

// The search for fixes has a context of its own, and needs the trees that the run has.
const lasting = new Map<string, ParsedFiles>();

/** Syntax trees that programs share: between tests, packages, and runs in watch mode. */
export class ParsedFiles {
  private readonly byPath = new Map<string, Map<string, SourceFile>>();

  /** They are kept only when another call will follow. */
  static sharedBy(tasks: Task[], context: Context, compiler: string): ParsedFiles {
    if (!context.watching && !tasks.some((task) => task.package)) return new ParsedFiles();
    const create = (): ParsedFiles => remember(lasting, compiler, () => new ParsedFiles());
    return context.keep(`${compiler}:parsed-files`, create, () => lasting.delete(compiler));
  }

  /** `settings` must name everything, other than the text, that parsing and binding depend on. */
  get(path: string, text: string, settings: string, parse: () => SourceFile): SourceFile {
    const variants = remember(this.byPath, path, () => new Map<string, SourceFile>());
    if (variants.get(settings)?.text !== text) variants.delete(settings);
    return remember(variants, settings, parse);
  }

  forgetDeleted(): void {
    for (const path of this.byPath.keys()) if (!existsSync(path)) this.byPath.delete(path);
  }
}
