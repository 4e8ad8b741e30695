import { unsupportedTool, type Tool } from '@betterest/kit';
import type { ParsedFiles } from './classic/parsed-files.js';
import type { Compiler, CompilerContext } from './compiler.js';
import { isAtLeast } from './version.js';

export async function openCompiler(
  tool: Tool,
  context: CompilerContext,
  parsedFiles?: ParsedFiles,
): Promise<Compiler> {
  if (!isAtLeast(tool, 4, 9)) throw unsupportedTool('TypeScript', tool, 'Install TypeScript 4.9 or later.');
  if (isAtLeast(tool, 7, 0))
    return (await import('./native/native-compiler.js')).nativeCompiler(tool, context);
  return (await import('./classic/classic-compiler.js')).classicCompiler(tool, context, parsedFiles);
}
