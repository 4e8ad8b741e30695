import type { Context } from '@betterest/core';
import { digest } from '@betterest/core';
import type { Check, Project } from '../compiler.js';
import { Disk } from '../disk.js';
import type { LastCheck, Memory } from '../incremental/memory.js';
import { affectedFiles, takeSnapshot } from '../incremental/snapshot.js';
import { programFiles, withoutSignatures, type BuildInfo } from './build-info.js';
import { commandFlags } from './command-flags.js';
import { noteLookups } from './note-lookups.js';
import { readDiagnostics } from './read-diagnostics.js';
import { runCommand } from './run-command.js';

const FEW_FILES = 20;

/** Runs `tsc` itself. Null when it cannot give the whole answer. */
export async function checkByCommand(
  executable: string,
  project: Project,
  memory: Memory | null,
  context: Pick<Context, 'read' | 'adopt'>,
): Promise<Check | null> {
  const flags = commandFlags(project, { trace: memory !== null });
  if (!flags) return null;

  const attempt = async (last: LastCheck<BuildInfo> | null): Promise<Check | null> => {
    const command = { executable, project, flags, parentFolder: memory?.folder, buildInfo: last?.outcome };
    const { output, buildInfo, folder } = await runCommand(command, context);
    if (!buildInfo) return null;
    const files = programFiles(buildInfo, folder, executable);
    const paths = files.map(({ path }) => path);
    const diagnostics = readDiagnostics(output, buildInfo, paths, project, context);
    if (!diagnostics) return null;
    if (memory) {
      noteLookups(output, paths, project);
      const snapshot = takeSnapshot(files, project.disk);
      // tsc overlooks some changes that reach far, such as a new module augmentation.
      if (last && !affectedFiles(last.snapshot, snapshot)) return attempt(null);
      memory.save({ snapshot, outcome: withoutSignatures(buildInfo) });
    }
    return { files: paths, diagnostics };
  };
  const last = memory?.load<BuildInfo>();
  return attempt(last && savesTime(last, project, context) ? last : null);
}

/** tsc works out the declarations of each affected file, so with many of them a whole check is quicker. */
function savesTime(
  { snapshot }: LastCheck<BuildInfo>,
  project: Project,
  context: Pick<Context, 'read'>,
): boolean {
  const own = snapshot.files.filter(({ path }) => project.owns(path));
  // Not through the project's disk: some of these files may have left the program.
  const disk = new Disk(context);
  const files = snapshot.files.map((it) =>
    project.owns(it.path) ? { ...it, hash: digest(disk.read(it.path) ?? '') } : it,
  );
  const affected = affectedFiles(snapshot, { files, answers: [] });
  return affected !== null && affected.size <= Math.max(FEW_FILES, own.length / 3);
}
