import { selector, type PathTest } from '@betterest/kit';
import { isInstalled, packageFinder } from '@betterest/project';

/** Says whose declarations count, by the `packages` of a test. */
export class PackageFilter {
  private readonly entries: { text: string; isException: boolean; matches: PathTest; isUsed: boolean }[];

  constructor(packages: string[]) {
    const packageOf = packageFinder();
    // `@types/acme__ui` declares `@acme/ui`.
    const namesOf = (path: string): string[] => {
      const name = packageOf(path) ?? '';
      return [name, name.replace(/^@types\/(.+)__/, '@$1/').replace(/^@types\//, '')];
    };
    this.entries = packages.map((text) => {
      const glob = text.replace(/^!/, '');
      const isNamed = selector('/', [glob], []);
      const matches: PathTest = (path) =>
        glob === '.' ? !isInstalled(path) : namesOf(path).some((name) => isNamed(`/${name}`));
      return { text, isException: glob !== text, matches, isUsed: false };
    });
  }

  counts(path: string): boolean {
    const matching = this.entries.filter(({ matches }) => matches(path));
    const isWanted = matching.length > 0 || this.entries.every(({ isException }) => isException);
    return isWanted && !matching.some(({ isException }) => isException);
  }

  /** Notes the files of a program, for `describeIdle`. */
  see(files: string[]): void {
    for (const entry of this.entries) entry.isUsed ||= files.some(entry.matches);
  }

  describeIdle(): string[] {
    return this.entries.flatMap(({ text, isUsed }) =>
      isUsed ? [] : `Its packages have '${text}', which the program does not use.`,
    );
  }
}
