import { isScript, plural } from '@betterest/kit';
import { Modules, reversed, topOf } from '@betterest/project';

import { proposalFor, type Proposal, type TestIssues } from './task.js';

/** For `files()`: those that import no other file of the test, the most imported first. */
export async function convertTasks({ test, all, chosen, context, disk }: TestIssues): Promise<Proposal[]> {
  const top = topOf(test);
  const modules = await Modules.open(top, context);
  const importsOf = (path: string): string[] => [
    ...new Set(modules.importsOf(path).flatMap(({ target }) => (target && target !== path ? target : []))),
  ];
  const importersOf = reversed((await disk.list(top)).filter(isScript), importsOf);
  const left = new Set(all.map(({ path }) => path));
  const files = chosen.map((issue) => ({
    issue,
    waitsFor: importsOf(issue.path).filter((path) => left.has(path)).length,
    importers: importersOf(issue.path).length,
  }));
  modules.save();
  // On a cycle no file is ready, so those that come nearest are offered.
  const fewest = files.reduce((least, { waitsFor }) => Math.min(least, waitsFor), Infinity);
  return files
    .filter(({ waitsFor }) => waitsFor === fewest)
    .sort((one, other) => other.importers - one.importers)
    .flatMap(({ issue, importers }) => {
      const imports =
        fewest === 0
          ? 'It imports no file that is left to convert'
          : `Of the files left to convert it imports only ${fewest}`;
      const message = `Convert this file. ${imports}, and ${plural(importers, 'file imports', 'files import')} it.`;
      return proposalFor([issue], { kind: 'convert', subject: '', message });
    });
}
