import {
  COMPONENT_ENDINGS,
  DiskView,
  globBases,
  plainContext,
  readableFiles,
  readSource,
  relativePath,
  selector,
} from '@betterest/kit';
import type { FileDefinition, SourceFile } from '@betterest/kit';
import { pattern } from '@betterest/pattern';
import { tsquery, type Match, type OutlineRow } from '@betterest/tsquery';
import { usageError } from './command.js';

export interface Query {
  cwd: string;
  kind: 'selector' | 'pattern';
  text: string;
  globs: string[];
  /** Searched in place of files. */
  snippet: SourceFile | undefined;
  withTrees: boolean;
}

/** A match as `--json` prints it: the path is relative, positions are 1-based and the end is exclusive. */
export interface Found {
  path: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  text: string;
  captures: Record<string, string>;
  tree?: OutlineRow[] | undefined;
}

/** Runs the very test that a config would hold, so that both find the same. */
export async function search(query: Query): Promise<{ matches: Found[]; warnings: string[] }> {
  const { cwd, globs, snippet } = query;
  // Only the latest file is kept, and with it only one tree.
  let latest: SourceFile | null = snippet ?? null;
  const read = (path: string): SourceFile | null =>
    (latest = latest?.path === path ? latest : readSource(path));
  const positionOf = (path: string, offset: number): [line: number, column: number] => {
    const { line = 0, column = 0 } = read(path)?.positionAt(offset) ?? {};
    return [line + 1, column + 1];
  };

  const matches: Found[] = [];
  const collect = (match: Match): string => {
    const [line, column] = positionOf(match.path, match.start);
    const [endLine, endColumn] = positionOf(match.path, match.end);
    const captures = Object.fromEntries(Object.entries(match.captures).filter(([, text]) => text !== ''));
    const place = { path: relativePath(cwd, match.path), line, column, endLine, endColumn };
    const tree = query.withTrees ? match.outline() : undefined;
    matches.push({ ...place, text: match.text, captures, tree });
    return '';
  };
  const test = query.kind === 'pattern' ? pattern(query.text, collect) : tsquery({ [query.text]: collect });
  const selects = selector(cwd, globs, []);
  const selected = (snippet ? [snippet.path] : await listFiles(cwd, globs)).filter(selects);
  // A test must name components, so that its record keeps its scope. A query has no record.
  const components = COMPONENT_ENDINGS.filter((ending) => selected.some((path) => path.endsWith(ending)));
  const named = components.map((ending) => `*${ending}`);
  const definition = test.include(globs, named).definition as FileDefinition;
  const { adapter, options } = definition;
  const files = readableFiles(definition, selected);
  const task = { name: 'query', options, root: cwd, files, hasInclude: globs.length > 0, selects };
  const [answer] = await adapter.measure([task], { ...plainContext(), read });
  if (answer instanceof Error) throw answer;
  if (!answer || (answer.covered ?? files).length === 0) {
    throw usageError(
      `There is no file that a ${query.kind} can search in ${globs.join(', ') || cwd}.`,
      "Selectors read scripts. For a --pattern in another language, name its ending in a glob: '**/*.css'",
    );
  }
  const broken = answer.findings.flatMap(({ unparsable, path, start, message }) => {
    if (!unparsable || typeof start !== 'number') return [];
    const place = [relativePath(cwd, path), ...positionOf(path, start)].join(':');
    return `${place} does not parse, so matches may be missed: ${message}`;
  });
  return { matches, warnings: [...broken, ...(answer.notices ?? [])] };
}

async function listFiles(cwd: string, globs: string[]): Promise<string[]> {
  const disk = new DiskView();
  const listings: string[][] = [];
  for (const folder of [cwd, ...globBases(cwd, globs)]) listings.push(await disk.list(folder));
  return [...new Set(listings.flat())].sort();
}
