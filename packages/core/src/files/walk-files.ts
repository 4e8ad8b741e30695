import { readdirSync, type Dirent } from 'node:fs';
import ignore, { type Ignore } from 'ignore';
import { RatchetError } from '../errors.js';
import { absolutePath, ancestors, findRepositoryRoot, isFile, isInside, relativePath } from './paths.js';
import { readSource } from './read-source.js';

interface Rules {
  folder: string;
  patterns: Ignore;
}

/** Lists files as git would, from .gitignore files alone. Like git, it enters no linked folder. */
export function walkFiles(root: string): string[] {
  const files: string[] = [];
  const visit = (folder: string, inherited: Rules[]): void => {
    const rules = [...inherited, ...rulesIn(folder)];
    for (const entry of entriesOf(folder)) {
      if (entry.name === '.git' || entry.name === 'node_modules') continue;
      const path = absolutePath(folder, entry.name);
      if (isIgnored(rules, path, entry.isDirectory())) continue;
      if (entry.isDirectory()) visit(path, rules);
      else if (entry.isFile() || isFile(path)) files.push(path);
    }
  };
  visit(root, rulesAbove(root));
  return files;
}

function rulesAbove(root: string): Rules[] {
  const top = findRepositoryRoot(root) ?? root;
  const folders = ancestors(root).filter(
    (folder) => folder !== root && (folder === top || isInside(top, folder)),
  );
  const rules = folders.reverse().flatMap(rulesIn);
  return isIgnored(rules, root, true) ? [] : rules;
}

function rulesIn(folder: string): Rules[] {
  const path = absolutePath(folder, '.gitignore');
  const text = isFile(path) ? readSource(path)?.text : undefined;
  return text
    ? [{ folder, patterns: ignore({ ignoreCase: false, allowRelativePaths: true }).add(text) }]
    : [];
}

/** The nearest .gitignore that has a word on a path decides. */
function isIgnored(rules: Rules[], path: string, isFolder: boolean): boolean {
  for (const { folder, patterns } of rules.toReversed()) {
    const { ignored, unignored } = patterns.test(relativePath(folder, path) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (cause) {
    throw new RatchetError('SOURCE_UNREADABLE', `Cannot list the folder ${folder}.`, {
      cause,
      hint: 'Check that you may read it, or add it to .gitignore.',
    });
  }
}
