import {
  absolutePath,
  FileTest,
  SourceFile,
  type Adapter,
  type Context,
  type Finding,
  type MaybePromise,
  type Task,
} from '@betterest/core';

export interface BettererFileResolver {
  baseDirectory: string;
  resolve(...segments: string[]): string;
  /** A file's text, shared with the other tests of the run. Null for a binary file. */
  read(path: string): SourceFile | null;
}

export interface BettererFile {
  addIssue(start: number, end: number, message: string, hash?: string): void;
}

export interface BettererFileTestResult {
  addFile(path: string, text: string): BettererFile;
}

export type BettererFileTestFunction = (
  filePaths: string[],
  result: BettererFileTestResult,
  resolver: BettererFileResolver,
) => MaybePromise<void>;

interface Options {
  callback: BettererFileTestFunction;
  cached: boolean;
}

/** A file test that is a function of the user's. */
export class BettererFileTest extends FileTest<Options> {
  constructor(callback: BettererFileTestFunction) {
    super(createAdapter(), { callback, cached: false });
  }

  /** Says that the function's findings depend on nothing but the text of the test's files. */
  cache(): this {
    this.definition.options.cached = true;
    return this;
  }

  /** Says that one file can affect the findings in another, so the function always gets all of them. */
  crossFile(): this {
    this.definition.adapter.scope = 'project';
    return this;
  }
}

/** One per test, since their functions share no work. */
function createAdapter(): Adapter<Options> {
  return {
    name: 'custom',
    scope: 'file',
    records: 'found',
    measure: (tasks, context) =>
      Promise.all(
        tasks.map(async (task) => ({
          findings: await collect(task, context),
          ...(task.options.cached && { inputs: { setup: [] } }),
        })),
      ),
  };
}

async function collect({ options, files, root }: Task<Options>, context: Context): Promise<Finding[]> {
  const findings: Finding[] = [];
  const resolve = (...segments: string[]): string => absolutePath(root, ...segments);
  const addFile = (path: string, text: string): BettererFile => {
    const source = new SourceFile(resolve(path), text);
    return {
      addIssue: (start, end, message, identity) =>
        void findings.push({ path: source.path, source, start, end, message, identity }),
    };
  };
  await options.callback(
    [...files],
    { addFile },
    { baseDirectory: root, resolve, read: (path) => context.read(resolve(path)) },
  );
  return findings;
}
