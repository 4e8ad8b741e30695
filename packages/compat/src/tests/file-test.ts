import { describeValue, FileTest, invalidTest } from '@betterest/kit';
import type { Adapter, Context, FileDefinition, MaybePromise, Measurement, Task } from '@betterest/kit';
import { IssueCollector, type BettererFileTestResult } from './issue-collector.js';
import { BettererFileResolver, usingResolver } from './resolver.js';

export type BettererFileTestFunction = (
  filePaths: readonly string[],
  result: BettererFileTestResult,
  resolver: BettererFileResolver,
) => MaybePromise<unknown>;

/** `FilePath`: each file's findings are cached on their own. `FilePaths`: all or nothing. */
export const BettererCacheStrategy = { FilePath: 'FilePath', FilePaths: 'FilePaths' } as const;
export type BettererCacheStrategy = keyof typeof BettererCacheStrategy;

interface CustomOptions {
  callback: BettererFileTestFunction;
  /** Versions 3 and 4 had the config make it. */
  resolver: BettererFileResolver | undefined;
  cached: boolean;
}

class CustomFileTest extends FileTest<CustomOptions> {
  /** Betterer's built-in file tests are all of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return Function.prototype[Symbol.hasInstance].call(this === CustomFileTest ? FileTest : this, value);
  }

  constructor(callback: BettererFileTestFunction);
  constructor(resolver: BettererFileResolver, callback: BettererFileTestFunction);
  constructor(first: BettererFileTestFunction | BettererFileResolver, second?: BettererFileTestFunction) {
    const [resolver, callback] = first instanceof BettererFileResolver ? [first, second] : [undefined, first];
    if (typeof callback !== 'function') {
      const hint = 'Write it like new BettererFileTest((filePaths, result) => { … }).';
      throw invalidTest(`A file test needs a function, but has ${describeValue(callback)}.`, hint);
    }
    // An adapter of its own, since the tests' functions share no work.
    const adapter: Adapter<CustomOptions> = {
      name: 'custom',
      scope: 'file',
      records: 'found',
      onlyNamedFiles: true,
      measure: (tasks, context) => Promise.all(tasks.map((task) => measure(task, context))),
    };
    super(adapter, { callback, resolver, cached: false });
  }

  get config(): { test: BettererFileTestFunction } & {
    [Key in 'constraint' | 'goal' | 'deadline']?: FileDefinition[Key] | undefined;
  } {
    const { options, constraint, goal, deadline } = this.definition;
    return { test: options.callback, constraint, goal, deadline };
  }

  /** Says that the findings depend on nothing but the test's files and those that `resolver.read` gives. */
  override cache(strategy: BettererCacheStrategy = 'FilePath'): this {
    this.definition.options.cached = true;
    return strategy === 'FilePaths' ? this.crossFile() : this;
  }

  /** Says that one file can affect the findings in another, so the function always gets all of them. */
  crossFile(): this {
    this.definition.adapter.scope = 'project';
    return this;
  }
}

/** A file test that is a function of yours. As a type, and for `instanceof`, any file test. */
export const BettererFileTest = CustomFileTest;
export type BettererFileTest = FileTest;
// So that a project which emits declarations can name it.
export type { CustomFileTest };

async function measure(task: Task<CustomOptions>, context: Context): Promise<Measurement> {
  const { options, files, root, selects } = task;
  const { callback, cached, resolver = new BettererFileResolver(root) } = options;
  const collector = new IssueCollector(root, context.legacy);
  const own = new Set(files);
  const others = new Set<string>();
  const read: Context['read'] = (path) => {
    if (!own.has(path)) others.add(path);
    return context.read(path);
  };
  const returned = await usingResolver(resolver, { root, selects, read }, async () =>
    callback([...files], collector, resolver),
  );
  if (options.resolver) collector.addReturned(returned);
  collector.close();
  return { findings: collector.findings, ...(cached && { inputs: { setup: [], files: [...others] } }) };
}
