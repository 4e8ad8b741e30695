import { absolutePath, checkPatterns, describeValue, invalidTest, selector, ValueTest } from '@betterest/kit';
import type { FilePattern, FilePatterns } from '@betterest/kit';
import { compare, describeChange, isFullyCovered } from './uncovered.js';
import type { CoverageIssues } from './uncovered.js';

const DEFAULT_PATH = './coverage/coverage-summary.json';

/** What is not covered in each file of an Istanbul summary must not grow. */
export function coverage(summaryPath = DEFAULT_PATH): CoverageTest {
  return new CoverageTest('files', summaryPath);
}

/** What is not covered in the whole of an Istanbul summary must not grow. */
export function coverageTotal(summaryPath = DEFAULT_PATH): CoverageTest {
  return new CoverageTest('total', summaryPath);
}

export class CoverageTest extends ValueTest<CoverageIssues> {
  private readonly included: FilePattern[] = [];
  private readonly excluded: FilePattern[] = [];

  constructor(scope: 'files' | 'total', summaryPath: string) {
    if (typeof summaryPath !== 'string') {
      throw invalidTest(
        `A coverage test needs a path, not ${describeValue(summaryPath)}.`,
        `Write it like coverage('${DEFAULT_PATH}').`,
      );
    }
    super({
      measure: async ({ root, expected }) => {
        const { readFiles, readTotal } = await import('./read-summary.js');
        const path = absolutePath(root, summaryPath);
        // Betterer's total takes no notice of include and exclude, and its records must still match.
        if (scope === 'total') return readTotal(path);
        const recorded = (expected?.value ?? {}) as CoverageIssues;
        return readFiles(path, root, selector(root, this.included, this.excluded), recorded);
      },
      constraint: compare,
      goal: isFullyCovered,
      describeChange,
    });
  }

  /** Globs, relative to the config file, or RegExps. Calls add up. */
  include(...patterns: FilePatterns): this {
    this.included.push(...checkPatterns('include', patterns));
    return this;
  }

  exclude(...patterns: FilePatterns): this {
    this.excluded.push(...checkPatterns('exclude', patterns));
    return this;
  }
}
