import type { Context } from '@betterest/core';
import type { Check, Project } from '../compiler.js';
import { Disk } from '../disk.js';
import type { Memory } from '../incremental/memory.js';
import { askAgain, takeSnapshot } from '../incremental/snapshot.js';
import { builtFiles, withoutSignatures } from './build-info.js';
import { commandFlags } from './command-flags.js';
import {
  checkedFiles,
  chooseApproach,
  FROM_SCRATCH,
  hasSameLookups,
  needsWholeCheck,
  rootsOf,
  type Approach,
  type LastRun,
} from './last-run.js';
import { noteLookups } from './note-lookups.js';
import { Places } from './places.js';
import { readDiagnostics } from './read-diagnostics.js';
import { runCommand } from './run-command.js';

/** `run` is there when it was remembered. */
export type CommandCheck = Check & { run?: LastRun };

/** Runs `tsc` itself. Null when it cannot give the whole answer. */
export async function checkByCommand(
  executable: string,
  project: Project,
  memory: Memory | null,
  context: Pick<Context, 'read' | 'adopt'>,
): Promise<CommandCheck | null> {
  const { disk } = project;
  const flags = commandFlags(project);
  if (!flags) return null;

  const attempt = async ({ last, trace }: Approach): Promise<CommandCheck | null> => {
    const startedAt = Date.now();
    const command = { executable, project, flags, trace, parentFolder: memory?.folder };
    const { output, buildInfo, folder } = await runCommand(
      { ...command, buildInfo: last?.buildInfo },
      context,
      () => {
        if (last && !trace) askAgain(last.snapshot, disk);
      },
    );
    if (!buildInfo) return null;
    const built = builtFiles(buildInfo, folder, executable);
    const paths = built.map(({ path }) => path);
    const places = new Places(context, last?.places);
    const diagnostics = readDiagnostics(output, buildInfo, built, project, places);
    if (!diagnostics || !memory) return diagnostics && { files: paths, diagnostics };

    noteLookups(trace ? output : '', paths, project);
    const snapshot = takeSnapshot(checkedFiles(built, last, project), disk);
    if (last && needsWholeCheck(last.snapshot, snapshot, project)) return attempt(FROM_SCRATCH);
    if (last && !trace && !hasSameLookups(last.snapshot, snapshot.files))
      return attempt({ last, trace: true });
    const roots = rootsOf(project);
    const run: LastRun = {
      snapshot,
      buildInfo: withoutSignatures(buildInfo),
      places: places.used,
      roots,
      startedAt,
    };
    memory.save(run);
    return { files: paths, diagnostics, run };
  };
  if (!memory) return attempt({ last: null, trace: false });
  // Not through the project's disk: some of the last run's files may have left the program.
  return attempt(chooseApproach(memory.load<LastRun>(), project, new Disk(context)));
}
