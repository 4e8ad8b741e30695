import type { Filter, Outcome, Progress, ReportedIssue } from '@betterest/core';
import { listSome, plural, relativePath, toFailure } from '@betterest/kit';
import type { Reporter } from '../reporter.js';

import { abridged } from './abridge.js';
import { failureLines } from './failure.js';
import { ProgressLine } from './progress-line.js';
import { isInteractive, oneLine, painterFor, type Output, type Paint } from './style.js';
import { verdictLines } from './terminal-reporter.js';
import { issueLines, newIssuesOf } from './test-lines.js';

const KEYS = 'f filter   r rerun   w write   q quit';

/** In a terminal, one screen that shows the present. Piped, plain lines for each run. */
export class WatchReporter implements Reporter {
  private readonly paint: Paint;
  private readonly progress: ProgressLine;
  private isScreen: boolean;
  private isLeaving = false;
  private body: string[] = [];
  private status: string[] = [];
  private readonly announced = new Set<string>();
  private filters = '';
  private prompt: string | null = null;

  constructor(
    private readonly output: Output,
    private readonly cwd: string,
    private readonly options: { showAll?: boolean } = {},
  ) {
    this.paint = painterFor(output);
    this.progress = new ProgressLine(output);
    this.isScreen = isInteractive(output);
  }

  onChange(paths: string[]): void {
    this.announced.clear();
    const names = paths.map((path) => relativePath(this.cwd, path));
    if (!this.isScreen) this.output.write(`\nChanged: ${oneLine(listSome(names))}\n`);
  }

  onProgress(progress: Progress): void {
    if (this.prompt === null) this.progress.show(progress);
  }

  /** Piped, only the new issues that this run has not named yet, since the verdict follows. */
  onAnswer(outcome: Outcome, pending: string[]): void {
    const status = `Still checking: ${oneLine(pending.join(', '))}.`;
    if (this.isScreen)
      return this.show(verdictLines(outcome, this.paint, this.options), [this.paint('yellow', status)]);
    const textOf = (issue: ReportedIssue): string => issueLines(issue, this.cwd, this.paint).join('\n');
    const fresh = outcome.summary.tests
      .flatMap(newIssuesOf)
      .filter((issue) => !this.announced.has(textOf(issue)) && this.announced.add(textOf(issue)));
    const view = { ...this.options, paint: this.paint };
    const news = abridged(fresh, view, { kindOf: (it) => oneLine(it.rule), linesOf: (it) => [textOf(it)] });
    if (news.length > 0) this.output.write([...news, status, ''].join('\n'));
  }

  onEnd(outcome: Outcome): void {
    const { tests, written, resultsPath } = outcome.summary;
    const judged = tests.filter(({ kind, now }) => kind === 'issues' && now !== undefined);
    const total = judged.reduce((count, { now }) => count + Number(now), 0);
    const added = tests.flatMap(newIssuesOf).length;
    const isPending = !written && tests.some(({ status }) => status === 'better' || status === 'new');
    this.show(verdictLines(outcome, this.paint, this.options), [
      `${plural(total, 'issue')} in all, ${added} new.`,
      ...(written ? [`Updated ${oneLine(relativePath(this.cwd, resultsPath))}.`] : []),
      ...(isPending ? ['Improvements and new tests are recorded when you quit or press w.'] : []),
    ]);
  }

  onError(error: unknown): void {
    this.show(failureLines(toFailure(error), this.paint, ''), [
      this.paint('red', 'Nothing can be judged until this is mended.'),
    ]);
  }

  setFilters(filters: readonly Filter[]): void {
    this.filters = filters.length > 0 ? `Filter: ${oneLine(filters.join(', '))}   ` : '';
  }

  setPrompt(prompt: string | null): void {
    this.prompt = prompt;
    if (this.isScreen) this.draw();
  }

  /** The last run is printed whole, and stays in the terminal. */
  leave(): void {
    if (this.isScreen) this.output.write('\x1b[H\x1b[2J');
    this.isScreen = false;
    this.isLeaving = true;
  }

  private show(body: string[], status: string[]): void {
    [this.body, this.status] = [body, status];
    this.progress.clear();
    if (this.isScreen) return this.draw();
    const ending = this.isLeaving ? '' : 'Watching for changes.\n';
    this.output.write([...body, ...status, ending].join('\n'));
  }

  private draw(): void {
    const keys = this.prompt === null ? this.filters + this.paint('dim', KEYS) : oneLine(this.prompt);
    const footer = ['', ...this.status, keys];
    const room = Math.max(3, (this.output.rows ?? Infinity) - footer.length - 1);
    const hidden = this.body.length - room + 1;
    const cut = this.paint('dim', `… ${hidden} more lines; \`betterer --show-all\` shows all`);
    const body = hidden > 1 ? [...this.body.slice(0, room - 1), cut] : this.body;
    // Unwrapped, so that the lines that were counted are the lines that are used.
    this.output.write(
      `\x1b[H\x1b[2J\x1b[?7l${[...body, ...footer].join('\n')}\x1b[?7h${this.prompt === null ? '\n' : ''}`,
    );
  }
}
