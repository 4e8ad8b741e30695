import type { Context } from '@betterest/core';
import type { Check, Project } from '../compiler.js';
import type { Memory } from '../incremental/memory.js';
import { takeSnapshot } from '../incremental/snapshot.js';
import { builtFiles, withoutSignatures } from './build-info.js';
import { commandFlags } from './command-flags.js';
import { checkedFiles, needsWholeCheck, rootsOf, type LastRun } from './last-run.js';
import { noteLookups } from './note-lookups.js';
import { readDiagnostics } from './read-diagnostics.js';
import { runCommand } from './run-command.js';

/** Runs `tsc` itself, going on from `last` if there is one. Null when it cannot give the whole answer. */
export async function checkByCommand(
  executable: string,
  project: Project,
  { memory, last }: { memory: Memory | null; last: LastRun | null },
  context: Pick<Context, 'read' | 'adopt'>,
): Promise<Check | null> {
  const flags = commandFlags(project, { trace: memory !== null });
  if (!flags) return null;
  const startedAt = Date.now();
  const command = { executable, project, flags, parentFolder: memory?.folder, buildInfo: last?.buildInfo };
  const { output, buildInfo, folder } = await runCommand(command, context);
  if (!buildInfo) return null;
  const built = builtFiles(buildInfo, folder, executable);
  const files = built.map(({ path }) => path);
  const diagnostics = readDiagnostics(output, buildInfo, files, project, context);
  if (!diagnostics) return null;
  if (memory) {
    noteLookups(output, files, project);
    const snapshot = takeSnapshot(checkedFiles(built, last, project, startedAt), project.disk);
    if (last && needsWholeCheck(last.snapshot, snapshot, project))
      return checkByCommand(executable, project, { memory, last: null }, context);
    memory.save<LastRun>({
      snapshot,
      buildInfo: withoutSignatures(buildInfo),
      diagnostics,
      roots: rootsOf(project),
    });
  }
  return { files, diagnostics };
}
