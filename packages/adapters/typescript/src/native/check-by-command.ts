import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import {
  absolutePath,
  ancestors,
  forwardSlashes,
  inScratchFolder,
  isFile,
  RatchetError,
  runProgram,
  usableMemory,
  type Context,
} from '@betterest/kit';
import { allFolders, topOf } from '@betterest/project';
import type { Check, Project } from '../compiler.js';
import { commandFlags } from './command-flags.js';
import { compilerDied } from './process.js';
import { readDiagnostics, type BuildInfo } from './read-diagnostics.js';

/** Runs `tsc` itself, on all files. Null when it cannot give the whole answer. */
export async function checkByCommand(
  executable: string,
  project: Project,
  context: Pick<Context, 'read'>,
): Promise<Check | null> {
  const flags = commandFlags(project);
  if (!flags) return null;
  // A folder of its own, so that two runs at once cannot mix their output.
  return inScratchFolder(async (folder) => {
    const infoPath = `${folder}/check.tsbuildinfo`;
    const outputs = [
      '--tsBuildInfoFile',
      infoPath,
      ...(project.declarations ? ['--declarationDir', folder] : []),
    ];
    const output = await runCompiler(
      [executable, '--project', project.configPath, ...flags, ...outputs],
      project,
    );
    const info = isFile(infoPath) ? (JSON.parse(readFileSync(infoPath, 'utf8')) as BuildInfo) : {};
    // It names files from its own folder, but the compiler's libraries by name alone.
    const files = info.fileNames?.map((name) =>
      absolutePath(/^lib\.[^/]*$/.test(name) ? posix.dirname(forwardSlashes(executable)) : folder, name),
    );
    const diagnostics = files && readDiagnostics(output, info, files, project, context);
    if (!files || !diagnostics) return null;
    if (project.cache) await noteInputs(files, project.cache.root, project);
    return { files, diagnostics };
  });
}

async function runCompiler(argv: string[], { configPath }: Project): Promise<string> {
  // Most of what a check allocates stays alive, so Go's collector only slows it down.
  const { GOGC = '800', GOMEMLIMIT = String(Math.floor(usableMemory() / 2)) } = process.env;
  const outcome = await runProgram(argv, { cwd: posix.dirname(configPath), env: { GOGC, GOMEMLIMIT } }).catch(
    asToolFailure,
  );
  // A crash has the same exit code as a check that found errors.
  if (outcome.exitCode === 0 || (!outcome.stderr && /error TS\d+: /.test(outcome.stdout)))
    return outcome.stdout;
  throw compilerDied({ code: outcome.exitCode, signal: null }, outcome.stderr);
}

/** `tsc` does not say where it looked in vain, so every folder counts in which a module could appear. */
async function noteInputs(files: string[], root: string, { disk }: Project): Promise<void> {
  for (const path of files) disk.kind(path);
  for (const folder of await allFolders(topOf({ root }), disk.lookups.view)) disk.entries(folder);
  for (const folder of new Set([...new Set(files.map((path) => posix.dirname(path)))].flatMap(ancestors))) {
    disk.kind(absolutePath(folder, 'package.json'));
    for (const name of ['node_modules', 'node_modules/@types']) disk.entries(absolutePath(folder, name));
  }
}

function asToolFailure(error: RatchetError): never {
  if (error.code !== 'COMMAND_FAILED') throw error;
  throw new RatchetError('TOOL_FAILED', error.message, { hint: 'It may have run out of memory.' });
}
