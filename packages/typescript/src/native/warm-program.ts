import { digest } from '@betterest/core';
import type { Check, Diagnostic, Project } from '../compiler.js';
import type { Api, ApiSnapshot } from './api.js';
import { diagnosticsOf, openSnapshot, programOf } from './check-by-api.js';
import type { CommandCheck } from './check-by-command.js';
import { smallEdit, type SmallEdit } from './small-edit.js';
import type { Session } from './session.js';

/** A process that holds the parsed program. */
interface Live {
  session: Session;
  snapshot?: ApiSnapshot;
  /** Of each file, as the process last saw it. */
  hashes: Map<string, string>;
}

/**
 * For watch mode. After a small edit, a process that stays alive checks the few files that can have changed
 * since `tsc` last ran. Anything else is left to `tsc`, which has more threads and looks for files afresh.
 */
export class WarmProgram {
  private base: CommandCheck | undefined;
  private live: Live | undefined;

  /** Null when `tsc` must run. */
  async check(project: Project, openSession: () => Promise<Session>): Promise<Check | null> {
    const { base } = this;
    const edit = base?.run && smallEdit(base.run, project);
    if (!edit) return null;
    const live = (this.live ??= { session: await openSession(), hashes: edit.hashes });
    const used = live.session.use(project.disk, (api) => checkAffected(api, live, edit, project));
    // If the fault lasts, tsc will meet it too.
    const fresh = (await used.catch(() => this.close()))?.result;
    if (!fresh) return null;
    const kept = base.diagnostics.filter(({ path = '' }) => !edit.affected.has(path));
    return { files: base.files, diagnostics: [...kept, ...fresh] };
  }

  /** Takes `tsc`'s latest check as the one to go on from. */
  async rebase(base: CommandCheck): Promise<void> {
    if (structureOf(base) !== structureOf(this.base)) await this.close();
    this.base = base;
  }

  async close(): Promise<undefined> {
    const { live } = this;
    this.live = undefined;
    await live?.session.close();
  }
}

/** Null when the edit proves to reach further than its text showed. */
async function checkAffected(
  api: Api,
  live: Live,
  { hashes, edited, affected }: SmallEdit,
  project: Project,
): Promise<Diagnostic[] | null> {
  const changed = [...hashes.keys()].filter((path) => hashes.get(path) !== live.hashes.get(path));
  const previous = live.snapshot;
  live.snapshot = await (previous?.update({ fileNotifications: { changed }, ensurePrograms: true }) ??
    openSnapshot(api, project));
  live.hashes = hashes;
  await previous?.dispose();

  const program = programOf(live.snapshot, project);
  if ((await program.getSourceFileNames()).length !== hashes.size) return null;
  for (const path of edited) if (!(await program.getSourceFile(path))?.externalModuleIndicator) return null;
  const diagnostics = await diagnosticsOf(program, project, [...affected].filter(project.owns));
  return diagnostics.every(({ path = '' }) => affected.has(path)) ? diagnostics : null;
}

/** All that decides which files a program has, and how they find each other. */
function structureOf(check: CommandCheck | undefined): string {
  const { snapshot, roots } = check?.run ?? {};
  const files = snapshot?.files.map(({ path, importLines, hash }) => [path, importLines ?? hash]);
  return digest(JSON.stringify([roots, files, snapshot?.answers.toSorted()]));
}
