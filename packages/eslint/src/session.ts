import type { Context, Inputs, SourceFile, Task } from '@betterest/core';
import { dependencies } from './dependencies.js';
import { ESLINT_ENV, Installation } from './installation.js';
import type { Linter, Message, RuleChanges } from './linter.js';
import { observe } from './observe.js';
import type { Observer } from './observe.js';
import { Programs } from './programs.js';
import type { Reach } from './reach.js';
import type { Request } from './request.js';

/** One batch's use of the ESLint that the thread keeps, watched for what the findings depend on. */
export class Session {
  private readonly programs: Programs;
  private readonly needsInputs: boolean;
  private hasFreshPrograms = false;

  constructor(private readonly context: Context) {
    this.needsInputs = context.watching || context.cacheFolder !== null;
    this.programs = context.keep(
      'eslint programs',
      () => new Programs(),
      (programs) => programs.drop(),
    );
  }

  installation({ root }: Task<Request>): Installation {
    const { legacy } = this.context;
    return this.context.keep(`eslint ${String(legacy)} ${root}`, () => new Installation(root, legacy));
  }

  configure(task: Task<Request>, path: string): ReturnType<Installation['configure']> {
    const read = (file: string): SourceFile | null => observe(undefined, () => this.context.read(file));
    const installation = this.installation(task);
    const observer = this.needsInputs ? dependencies.observer('configuring', path) : undefined;
    return observe(observer, () => installation.configure(task.options, path, read));
  }

  lint(linter: Linter, source: SourceFile, changes: RuleChanges, reach: Reach): Promise<Message[]> {
    if (reach !== 'file' && !this.hasFreshPrograms) {
      this.programs.dropIfStale();
      this.hasFreshPrograms = true;
    }
    return observe(this.lintObserver(source.path), () => linter.lint(source, changes));
  }

  inputs(task: Task<Request>, reach: Reach): Inputs | undefined {
    if (!this.needsInputs) return undefined;
    const observed = dependencies.inputs(reach);
    return {
      ...observed,
      setup: [...new Set([...this.installation(task).setupFor(task.files), ...observed.setup])],
      env: [...new Set([...ESLINT_ENV, ...observed.env])],
    };
  }

  private lintObserver(subject: string): Observer | undefined {
    if (!this.needsInputs) return undefined;
    const observer = dependencies.observer('linting', subject);
    if (!this.context.watching) return observer;
    this.programs.note(subject, 'read');
    return {
      ...observer,
      path: (path, access) => {
        observer.path(path, access);
        this.programs.note(path, access);
      },
    };
  }
}
