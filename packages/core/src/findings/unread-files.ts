import { extname } from 'node:path';
import {
  COMPONENT_ENDINGS,
  endingsNamedBy,
  globBases,
  isFolder,
  listSome,
  relativePath,
  selector,
  type FileDefinition,
} from '@betterest/kit';
import { groupBy } from '@betterest/results';
import type { MeasuredFile } from './measured.js';
import type { FileTestAt } from './test-files.js';

/**
 * A notice for each kind of file that `include` asks for and of which the tool read none. A wildcard asks for
 * components, but not for the images and other data that lie beside the code.
 */
export function describeUnread(
  { adapter, include }: FileDefinition,
  selected: string[],
  read: string[],
): string[] {
  if (include.length === 0 || adapter.records === 'found') return [];
  const named = endingsNamedBy(include);
  const endingsOf = (paths: string[]): Set<string> => new Set(paths.map((path) => extname(path)));
  const readEndings = endingsOf(read);
  return [...endingsOf(selected)]
    .filter((ending) => !readEndings.has(ending) && [...named, ...COMPONENT_ENDINGS].includes(ending))
    .sort()
    .map((ending) =>
      !named.includes(ending) && adapter.extensionsOnRequest?.includes(ending)
        ? `Not checked: its ${ending} files. To have them read, name the ending, as in .include('**/*${ending}').`
        : `Not checked: its ${ending} files, which ${adapter.name} cannot read or is set up to leave out.`,
    );
}

/** A glob that selects nothing, beside others that do, is most often a typo or a folder that has moved. */
export function describeIdleGlobs(
  { root, definition: { include, adapter } }: FileTestAt,
  selected: string[],
): string[] {
  const globs =
    include.length > 1 && selected.length > 0 ? include.filter((it) => typeof it === 'string') : [];
  return globs
    .filter((glob) => !selected.some(selector(root, [glob], [])))
    .filter((glob) => !(adapter.countsFiles && globBases(root, [glob]).every(isFolder)))
    .map((glob) => `Its .include() has '${glob}', which selects no file.`);
}

/** What the tool says that it left undone: the notices of its evidence, and each reason why it gave up on files. */
export function describeGaps(files: ReadonlyMap<string, MeasuredFile>, root: string): string[] {
  const unfinished = [...files].filter(([, file]) => file.unfinished !== undefined);
  const notices = [...groupBy(unfinished, ([, file]) => file.unfinished)].map(([reason, entries]) => {
    const names = listSome(entries.map(([path]) => relativePath(root, path)).sort());
    return `Recorded issues stay in ${names}, which the tool did not finish: ${reason}`;
  });
  const said = new Set([...files.values()].flatMap(({ evidence }) => evidence?.notice ?? []));
  return [...said, ...notices].sort();
}
