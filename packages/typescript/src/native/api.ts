import type { ChildProcess } from 'node:child_process';
import type { ParsedConfig } from '../compiler.js';

/** The part of `typescript/async` that we use. Our own TypeScript is too old to declare it. */
export interface ApiModule {
  API: new (options: { cwd: string; fs: object }) => Api;
}

export interface FileSystemModule {
  serverFS?: { useOS: symbol; noop: symbol };
}

export type Api = {
  /** Not public, but the only way to the process, which we must be able to end. */
  client: { process: ChildProcess; connect(): Promise<void>; close(): Promise<void> };
  parseConfigFile(path: string): Promise<ParsedConfig>;
} & ({ createSnapshot: OpenProjects } | { updateSnapshot: OpenProjects });

type OpenProjects = (changes: { openProjects: string[] }) => Promise<ApiSnapshot>;

export interface ApiSnapshot {
  getProjects(): { configFileName?: string; program: ApiProgram }[];
  /** From 7.1 on. */
  update(changes: { fileNotifications: { changed: string[] }; ensurePrograms: true }): Promise<ApiSnapshot>;
  dispose(): Promise<void>;
}

export type ApiProgram = {
  getSourceFileNames(): Promise<string[]>;
  getSourceFile(path: string): Promise<{ externalModuleIndicator?: unknown } | undefined>;
} & Record<`get${'ConfigFileParsing' | 'Program' | 'Global'}Diagnostics`, () => Promise<ApiDiagnostic[]>> &
  Record<
    `get${'Syntactic' | 'Semantic' | 'Declaration'}Diagnostics`,
    (paths?: string[]) => Promise<ApiDiagnostic[]>
  >;

export interface ApiDiagnostic {
  fileName?: string;
  pos: number;
  end: number;
  code: number;
  text: string;
  messageChain?: ApiDiagnostic[];
}
