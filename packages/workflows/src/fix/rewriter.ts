import { applyEdits, encode, remember } from '@betterest/kit';
import { type Fixable } from './offered-fixes.js';
import { halves, replaceRewrites, type Rewrite, type Refusals } from './rewrite.js';
import type { TrialRunner } from './trial-runner.js';

// Each pass of a turn lowers a count, so only rules that keep feeding each other could go on for ever.
const MOST_TURNS = 4;

/** One pass over one file. It applies one rule's fixes, so that their effect on that rule's count is plain. */
interface Step {
  before: Rewrite;
  after: Rewrite;
  rule: string;
}

/** Applies fixes in passes, measuring between them, until none is left or the limit is reached. */
export class Rewriter {
  /** By path, the rules whose fixes left as many issues as there were. */
  readonly futile = new Map<string, Set<string>>();
  /** By path, the rules in the order in which they had their turns. */
  private readonly turns = new Map<string, string[]>();

  constructor(
    private readonly trials: TrialRunner,
    private readonly refusals: Refusals,
    private readonly limit: number,
  ) {}

  /** Gives the rewrites that went further than these, which are yet to be verified. */
  async rewrite(start: readonly Rewrite[]): Promise<Rewrite[]> {
    const first = new Map(start.map((rewrite) => [rewrite.path, rewrite]));
    let rewrites = [...start];
    for (let steps = this.plan(rewrites); steps.length > 0; steps = this.plan(rewrites)) {
      rewrites = (await this.take(rewrites, steps)).map((rewrite) =>
        this.refusals.has(rewrite.path) ? (first.get(rewrite.path) ?? rewrite) : rewrite,
      );
    }
    return rewrites.filter(
      (rewrite) => rewrite !== first.get(rewrite.path) && !this.refusals.has(rewrite.path),
    );
  }

  private plan(rewrites: Rewrite[]): Step[] {
    const steps: Step[] = [];
    let allowance = rewrites.reduce((left, { fixes }) => left - fixes, this.limit);
    for (const rewrite of rewrites) {
      const step = allowance > 0 && !this.refusals.has(rewrite.path) && this.stepFor(rewrite, allowance);
      if (!step) continue;
      steps.push(step);
      allowance -= step.after.fixes - rewrite.fixes;
    }
    return steps;
  }

  private stepFor(before: Rewrite, allowance: number): Step | undefined {
    const { path, content, issues } = before;
    const turns = this.turns.get(path) ?? [];
    for (const rule of new Set([...turns.slice(-1), ...issues.keys()])) {
      if (this.futile.get(path)?.has(rule)) continue;
      const edits = separateEdits(content.text, issues.get(rule) ?? []).slice(0, allowance);
      if (edits.length === 0) continue;
      if (rule !== turns.at(-1)) this.turns.set(path, [...turns, rule]);
      const fixed = { ...content, text: applyEdits(content.text, edits) };
      const bytes = encode(fixed);
      if (!bytes) this.refusals.set(path, 'Its encoding cannot hold the replacement.');
      else if (turns.slice(0, -1).filter((it) => it === rule).length >= MOST_TURNS)
        this.refusals.set(path, 'Its fixes keep undoing each other.');
      else
        return {
          before,
          rule,
          after: { ...before, content: fixed, bytes, fixes: before.fixes + edits.length },
        };
      break;
    }
    return undefined;
  }

  private async take(rewrites: Rewrite[], steps: Step[]): Promise<Rewrite[]> {
    const tried = steps.map(({ after }) => after);
    const paths = new Set(tried.map(({ path }) => path));
    const { issues, unparsable, failed } = await this.trials.find(replaceRewrites(rewrites, tried), (path) =>
      paths.has(path),
    );
    if (failed && steps.length > 1) {
      for (const half of halves(steps)) rewrites = await this.take(rewrites, half);
      return rewrites;
    }
    const taken: Rewrite[] = [];
    for (const { before, after, rule } of steps) {
      const { path } = after;
      const now: Rewrite['issues'] = issues.get(path) ?? new Map();
      if (failed)
        this.refusals.set(path, `"${failed.test}" could not be measured: ${failed.failure.message}`);
      else if (unparsable.has(path)) this.refusals.set(path, 'It would no longer parse.');
      else if ((now.get(rule)?.length ?? 0) < (before.issues.get(rule)?.length ?? 0))
        taken.push({ ...after, issues: now });
      else remember(this.futile, path, () => new Set<string>()).add(rule);
    }
    return replaceRewrites(rewrites, taken);
  }
}

/** The fixes that can be applied together, in source order. Of nested ones the inner goes first. */
function separateEdits(text: string, issues: Fixable[]): NonNullable<Fixable['fix']>[] {
  const lineEnds = new Set(text.match(/\r\n?|\n/g));
  const [lineEnd] = lineEnds.size === 1 ? lineEnds : [];
  const edits = issues
    .flatMap(({ fix }) => fix ?? [])
    .filter(({ start, end }) => start >= 0 && start <= end && end <= text.length)
    .map((edit) => (lineEnd ? { ...edit, text: edit.text.replace(/\r\n?|\n/g, lineEnd) } : edit))
    .filter((edit) => edit.text !== text.slice(edit.start, edit.end))
    .sort((left, right) => left.end - right.end || right.start - left.start);
  const separate: typeof edits = [];
  // Edits that only touch can still undo each other's assumptions, so the second waits too.
  for (const edit of edits) if (edit.start > (separate.at(-1)?.end ?? -1)) separate.push(edit);
  return separate;
}
