import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import type { ReportedIssue } from '@betterest/core';
import type { ShownFile } from '@betterest/workflows';

/** What the server asks of the process that judges for one config. */
export type Question =
  | { kind: 'edit'; path: string; shown: ShownFile | null; version: number }
  | { kind: 'fixes'; id: number; path: string };

export type Answer =
  /** It has started, perhaps anew, and knows no open file. */
  { kind: 'ready' } | { kind: 'report'; report: Report } | { kind: 'fixes'; id: number; fixes: Fix[] };

export interface Report {
  /** The new issues of all files, and the recorded ones of open files. */
  issues: EditorIssue[];
  /** The version of each open file that the issues are for. One that has been edited since is left out. */
  versions: Record<string, number>;
  /** What could not be measured. Without a path, it concerns every file. */
  faults: { path?: string; message: string }[];
  counts: Counts;
  pending: string[];
}

export interface Counts {
  new: number;
  fixed: number;
  remaining: number;
}

type Place = 'path' | 'line' | 'column' | 'endLine' | 'endColumn';
export interface EditorIssue extends Pick<ReportedIssue, Place | 'rule' | 'message' | 'fingerprint'> {
  test: string;
  isNew: boolean;
  help: string | undefined;
  reason: string | undefined;
  explanation: string;
}

/** Replaces a range of the file's text, by offsets. */
export interface Fix extends Pick<EditorIssue, 'test' | 'rule' | 'line' | 'column'> {
  edit: { start: number; end: number; text: string };
}

export function brokenReport(message: string): Report {
  const counts = { new: 0, fixed: 0, remaining: 0 };
  return { issues: [], versions: {}, faults: [{ message }], counts, pending: [] };
}

export function encodeMessage(message: Question | Answer): string {
  // The first line end closes whatever a process that died left half written.
  return `\n${JSON.stringify(message).replace(/[\u2028\u2029]/g, escapeUnit)}\n`;
}

/** Calls back with each whole message, and resolves at the end of the stream. */
export function readMessages<Message>(input: Readable, onMessage: (message: Message) => void): Promise<void> {
  const lines = createInterface({ input }).on('line', (line) => {
    const message = parseLine(line);
    if (message) onMessage(message as Message);
  });
  return new Promise((resolve) => lines.once('close', resolve));
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** Node's line reader may break at these, which JSON leaves as they are. */
function escapeUnit(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16)}`;
}
