import { RatchetError } from '@betterest/core';
import type { Check, Diagnostic, Project } from '../compiler.js';
import type { Api, ApiDiagnostic, ApiProgram, ApiSnapshot } from './api.js';

export async function checkByApi(api: Api, project: Project): Promise<Check> {
  const program = programOf(await openSnapshot(api, project), project);
  const diagnostics = await diagnosticsOf(program, project);
  return { files: await program.getSourceFileNames(), diagnostics };
}

export function openSnapshot(api: Api, { configPath }: Project): Promise<ApiSnapshot> {
  const changes = { openProjects: [configPath] };
  return 'createSnapshot' in api ? api.createSnapshot(changes) : api.updateSnapshot(changes);
}

export function programOf(snapshot: ApiSnapshot, { configPath }: Project): ApiProgram {
  const program = snapshot.getProjects().find(({ configFileName }) => configFileName === configPath)?.program;
  if (program) return program;
  throw new RatchetError('TOOL_FAILED', `TypeScript made no project of ${configPath}.`, {
    hint: 'See whether tsc alone can check the project.',
  });
}

/** Those of the program as a whole, and of these files or else of all. */
export async function diagnosticsOf(
  program: ApiProgram,
  { declarations }: Project,
  paths?: string[],
): Promise<Diagnostic[]> {
  if (paths?.length === 0) return [];
  const syntactic = await program.getSyntacticDiagnostics(paths);
  const others = [
    ...(await program.getConfigFileParsingDiagnostics()),
    ...(await program.getProgramDiagnostics()),
    ...(await program.getSemanticDiagnostics(paths)),
    ...(declarations ? await program.getDeclarationDiagnostics(paths) : []),
    // Asking for these checks every file.
    ...(paths ? [] : await program.getGlobalDiagnostics()),
  ];
  return [...syntactic.map((it) => ({ ...toDiagnostic(it), unparsable: true })), ...others.map(toDiagnostic)];
}

function toDiagnostic(diagnostic: ApiDiagnostic): Diagnostic {
  const { fileName, code, pos, end } = diagnostic;
  return { path: fileName, code, message: flatten(diagnostic, '\n'), start: pos, end };
}

function flatten({ text, messageChain = [] }: ApiDiagnostic, lineStart: string): string {
  const indented = `${lineStart}  `;
  return [text, ...messageChain.map((next) => flatten(next, indented))].join(indented);
}
