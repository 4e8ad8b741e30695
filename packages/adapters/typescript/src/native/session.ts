import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { RatchetError, type Tool } from '@betterest/kit';
import { readManifest } from '@betterest/project';
import type { Disk } from '../disk.js';
import type { Api, ApiModule, FileSystemModule } from './api.js';
import { compilerDied, follow } from './process.js';

const DEATH_DELAY_MS = 500;

/** A native compiler process that answers API calls, and reads files through a `Disk`. */
export interface Session {
  executable: string;
  /** One use at a time. It fails if the process dies, where the API's own client would wait for ever. */
  use<Result>(disk: Disk, work: (api: Api) => Promise<Result>): Promise<Result>;
  isAlive(): boolean;
  close(): Promise<void>;
}

export async function openSession(tool: Tool): Promise<Session> {
  const [{ API }, { serverFS }] = await Promise.all([
    importEntry<ApiModule>(tool, 'async'),
    importEntry<FileSystemModule>(tool, 'fs'),
  ]);
  let current: { disk: Disk; fail(error: unknown): void } | undefined;
  const ask =
    <Answer, Fallback>(question: (disk: Disk, path: string) => Answer, fallback: Fallback) =>
    (path: string): Answer | Fallback => {
      try {
        return (current && question(current.disk, path)) ?? fallback;
      } catch (error) {
        // Thrown at the compiler, it would come back as a crash without its cause.
        current?.fail(error);
        return fallback;
      }
    };
  // 7.0 has no `serverFS`, fewer callbacks, and null for a missing file.
  const missing = serverFS ? undefined : null;
  const fs = {
    readFile: ask((disk, path) => disk.read(path), missing),
    fileExists: ask((disk, path) => disk.kind(path) === 'file', false),
    directoryExists: ask((disk, path) => disk.kind(path) === 'folder', false),
    getAccessibleEntries: ask((disk, path) => disk.entries(path), { files: [], directories: [] }),
    realpath: ask((disk, path) => disk.realPath(path), '/'),
    ...(serverFS && { stat: serverFS.useOS, writeFile: serverFS.noop, removeFile: serverFS.noop }),
  };
  const api = new API({ cwd: tool.folder, fs });
  const child = await connect(api, tool);
  const ended = follow(child);
  return {
    executable: child.spawnfile,
    use: (disk, work) =>
      new Promise((resolve, reject) => {
        current = { disk, fail: reject };
        ended.then((end) => reject(compilerDied(end)), reject);
        // A broken pipe shows a moment before the death that explains it.
        work(api).then(resolve, (error: unknown) => setTimeout(reject, DEATH_DELAY_MS, error));
      }),
    isAlive: () => child.exitCode === null && child.signalCode === null,
    async close() {
      child.kill('SIGKILL');
      await ended;
      await api.client.close();
    },
  };
}

async function connect({ client }: Api, tool: Tool): Promise<ChildProcess> {
  try {
    await client.connect();
    return client.process;
  } catch (cause) {
    throw new RatchetError('TOOL_FAILED', `Cannot start TypeScript ${tool.version} from ${tool.folder}.`, {
      cause,
      hint: 'Install it again on this machine, with its optional dependencies.',
    });
  }
}

async function importEntry<Module>({ folder, version }: Tool, name: string): Promise<Module> {
  const exports = (readManifest(folder)?.exports ?? {}) as Record<string, unknown>;
  const file = exports[`./${name}`] ?? exports[`./unstable/${name}`];
  if (typeof file !== 'string') {
    throw new RatchetError('TOOL_UNSUPPORTED', `TypeScript ${version} has no "typescript/${name}".`, {
      hint: 'Install TypeScript 7.1, or a release from 4.9 on.',
    });
  }
  return (await import(pathToFileURL(join(folder, file)).href)) as Module;
}
