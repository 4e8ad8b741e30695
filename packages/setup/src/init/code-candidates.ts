import { basename, dirname, extname } from 'node:path';
import { isScript, ownerAmong, relativePath } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import { globFor, withoutConfig, type Draft } from '../config/draft.js';
import { handWritten, type Project } from '../project/project.js';
import type { Candidate } from './candidate.js';
import { isJavaScript, isTypeScript } from './types/programs.js';

/** In small letters these are ordinary words, so they count only as a label. */
const MARKERS = /\b(?:TODO|HACK|FIXME)\b|\b(?:[Tt]o[Dd]o|[Hh]ack|[Ff]ix[Mm]e):|@todo\b/;
/** A stray script or two in either language is no conversion. */
const LEAST_SHARE = 0.1;
const ENOUGH = 10;
const LEAST_FILES = 3;
const MOST_FOLDERS = 8;
/** In a larger tangle most new imports lie on a cycle, and the test would fail ordinary work. */
const MOST_CYCLIC_IMPORTS = 50;

/** The tests of suppression comments and of markers. */
export function commentCandidates(project: Project): Candidate[] {
  const draft = (name: string, builder: string, ...args: Draft['args']): Draft =>
    withoutConfig({ name, builder, args, ...wholeOf(project) }, project.ratchet);
  return [
    { draft: draft('no suppression comments', 'suppressions'), selection: 'always' },
    {
      draft: draft('no TODO or HACK markers', 'comments', MARKERS, 'Do it now, or file an issue.'),
      selection: 'default',
    },
  ];
}

/** The tests of JavaScript files among TypeScript ones, and of import cycles. */
export function migrationCandidates(project: Project): Candidate[] {
  const cycles: Candidate = {
    draft: { name: 'no import cycles', builder: 'cycles', args: [], ...wholeOf(project) },
    selection: 'optional',
    selectionFor: (count) => (count === 0 ? null : count <= MOST_CYCLIC_IMPORTS ? 'default' : 'optional'),
  };
  return [...javaScriptFiles(project), ...(project.files.some(isScript) ? [cycles] : [])];
}

/** A glob passes over folders like .yarn. */
function wholeOf({ ratchet, generated }: Project): Pick<Draft, 'include' | 'exclude'> {
  return {
    include: [globFor(ratchet, ratchet.root, '**')],
    exclude: generated.map((folder) => globFor(ratchet, folder)),
  };
}

function javaScriptFiles(project: Project): Candidate[] {
  const { ratchet, files, workspaces } = project;
  const homes = files.filter((path) => basename(path) === 'tsconfig.json').map(dirname);
  const ownerOf = ownerAmong([...homes, ...workspaces.map(({ folder }) => folder)]);
  // What lies right beside a package.json or a tsconfig is mostly the tools' configs.
  const folderOf = (path: string): string => {
    const home = ownerOf(path) ?? ratchet.root;
    return dirname(path) === home ? '' : `${home}/${relativePath(home, path).split('/', 1)[0]}`;
  };
  const sources = handWritten(project).filter((path) => isJavaScript(path) || isTypeScript(path));
  const mixed = [...groupBy(sources, folderOf)]
    .filter(([folder, paths]) => folder && isMixed(paths, paths.length))
    .sort(([, a], [, b]) => b.filter(isJavaScript).length - a.filter(isJavaScript).length)
    .slice(0, MOST_FOLDERS);
  const all = mixed.flatMap(([, paths]) => paths);
  // A few files of each kind in a corner, such as a documentation site, are no conversion of the project.
  if (all.length === 0 || !isMixed(all, sources.length)) return [];
  const left = all.filter(isJavaScript);
  const endings = [...new Set(['js', 'jsx', ...left.map((path) => extname(path).slice(1))])];
  const include = mixed.map(([folder]) => globFor(ratchet, folder, `**/*.{${endings.join()}}`)).sort();
  const args = ['Write new files in TypeScript.'];
  const draft = { name: 'no JavaScript files', builder: 'files', args, include, exclude: [] };
  return [{ draft, selection: left.length >= LEAST_FILES ? 'default' : 'optional' }];
}

/** Whether both languages have enough of these files to matter among `whole` of them. */
function isMixed(paths: string[], whole: number): boolean {
  const counts = [isJavaScript, isTypeScript].map((isOfKind) => paths.filter(isOfKind).length);
  return Math.min(...counts) >= Math.min(whole * LEAST_SHARE, ENOUGH);
}
