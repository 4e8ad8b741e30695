import { absolutePath, describeValue, RatchetError, type Finding, type ListedIssue } from '@betterest/kit';
import { isObject, v2Hash } from '@betterest/results';
import { GivenText } from './given-text.js';

export interface BettererFileBase {
  readonly absolutePath: string;
  readonly hash: string;
  readonly key: string;
  readonly issues: readonly ListedIssue[];
}

/** Lines and columns are 0-based, and ends are exclusive. A `hash` identifies the issue in place of its text. */
export interface BettererFile extends BettererFileBase {
  addIssue(start: number, end: number, message: string, hash?: string): void;
  addIssue(line: number, column: number, length: number, message: string, hash?: string): void;
  addIssue(
    line: number,
    column: number,
    endLine: number,
    endColumn: number,
    message: string,
    hash?: string,
  ): void;
}

export interface BettererFileTestResult {
  addFile(path: string, text: string): BettererFile;
  getIssues(absolutePath?: string): readonly ListedIssue[];
}

/** How version 3's tests gave an issue. */
interface ReturnedIssue {
  message: string;
  filePath: string;
  fileText: string;
  start: number;
  end: number;
  hash?: string;
}

/** Turns what a custom test reports into findings. */
export class IssueCollector implements BettererFileTestResult {
  readonly findings: Finding[] = [];
  private readonly files = new Map<string, { text: GivenText; issues: ListedIssue[] }>();
  private isClosed = false;

  constructor(
    private readonly root: string,
    private readonly legacy: boolean,
  ) {}

  // Arrow functions, since tests take them off the object.
  readonly addFile = (givenPath: string, givenText: string): BettererFile => {
    if (typeof givenPath !== 'string' || typeof givenText !== 'string') {
      const given = typeof givenPath === 'string' ? givenText : givenPath;
      throw misuse(
        `addFile() takes a path and a text, but was given ${describeValue(given).slice(0, 80)}.`,
        "Write it like result.addFile(path, readFileSync(path, 'utf8')).",
      );
    }
    const path = absolutePath(this.root, givenPath);
    const known = this.files.get(path);
    // Tests add a file again for each issue, which must not mean reading its text again.
    const text = known?.text.text === givenText ? known.text : new GivenText(path, givenText);
    const issues = known?.issues ?? [];
    this.files.set(path, { text, issues });
    return {
      absolutePath: path,
      hash: text.hash,
      key: `${path}:${text.hash}`,
      issues,
      addIssue: (...args: unknown[]) => void issues.push(this.addIssue(text, args)),
    };
  };

  readonly getIssues = (path?: string): ListedIssue[] =>
    path === undefined
      ? [...this.files.values()].flatMap(({ issues }) => issues)
      : [...(this.files.get(absolutePath(this.root, path))?.issues ?? [])];

  /** Version 3's tests return their issues, by path. */
  addReturned(returned: unknown): void {
    const lists = isObject(returned) ? Object.entries(returned) : [];
    for (const [path, issues] of lists) {
      const given = Array.isArray(issues) ? (issues as ReturnedIssue[]) : [];
      for (const { filePath, fileText, start, end, message, hash } of given)
        this.addFile(filePath ?? path, fileText).addIssue(start, end, message, hash);
    }
  }

  /** An issue that comes after this would be lost, so it is an error. */
  close(): void {
    this.isClosed = true;
  }

  private addIssue(text: GivenText, args: unknown[]): ListedIssue {
    if (this.isClosed) {
      throw misuse(
        `addIssue() was called for ${text.path} after its test's function had returned.`,
        'Await all of its work: write await Promise.all(paths.map(async …)), not paths.forEach(async …).',
      );
    }
    const messageAt = args.findIndex((arg) => typeof arg === 'string');
    if (messageAt < 2 || messageAt > 4) {
      throw misuse(
        `addIssue() was given ${describeValue(args)} for ${text.path}.`,
        'Give it (start, end, message), (line, column, length, message) or (line, column, endLine, endColumn, message).',
      );
    }
    const [message, ownHash] = args.slice(messageAt) as [string, unknown];
    const identity = ownHash ? String(ownHash) : undefined;
    const span = text.spanOf(args.slice(0, messageAt).map(Number));
    this.findings.push({
      path: text.path,
      message,
      ...(identity && { identity }),
      ...(this.legacy ? { source: text, ...span } : text.plain(span)),
    });
    const flagged = text.text.substring(span.start.offset, span.end.offset).replace(/\r\n?/g, '\n');
    const { line, column } = span.start;
    return { line, column, length: flagged.length, message, hash: identity ?? v2Hash(flagged) };
  }
}

function misuse(message: string, hint: string): RatchetError {
  return new RatchetError('ISSUE_INVALID', message, { hint });
}
