import { toolContext, unitsOf, type Settings } from '@betterest/core';
import { absolutePath, DiskView } from '@betterest/kit';
import type { FileDefinition, FilePattern, Graduation } from '@betterest/kit';

/** A file test that is to graduate, in the working folder or in a copy of it. */
export interface Graduate {
  name: string;
  root: string;
  definition: FileDefinition;
  /** The files that it has checked. */
  files: string[];
  /** Those of them that have issues, or rows that were not measured. */
  unfinished: string[];
}

/** What its adapter says of each config, for each of the test's packages. */
export async function graduationsOf(test: Graduate, settings: Settings): Promise<Graduation[]> {
  const { root, definition } = test;
  const { adapter, options } = definition;
  const context = toolContext({ settings, disk: new DiskView(), format: 'v3', policy: { mode: 'start' } });
  const units = await unitsOf(test, test.files);
  const unfinished = (await unitsOf(test, test.unfinished)).flatMap(([unit, files]) =>
    files.length > 0 && unit.root !== root ? unit.root : [],
  );
  const globs = (patterns: FilePattern[], isNegated: boolean): string[] =>
    patterns
      .filter((it) => typeof it === 'string')
      .filter((glob) => /^!(?!\()/.test(glob) === isNegated)
      .map((glob) => absolutePath(root, glob.slice(Number(isNegated))));
  const include = globs(definition.include, false);
  const exclude = [...globs(definition.exclude, false), ...globs(definition.include, true), ...unfinished];
  const graduations: Graduation[] = [];
  for (const [unit, files] of units) {
    const part = { ...unit, options, files, include, exclude };
    graduations.push(...((await adapter.graduate?.(part, context)) ?? []));
  }
  return graduations;
}

export function distinct<T>(items: T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
