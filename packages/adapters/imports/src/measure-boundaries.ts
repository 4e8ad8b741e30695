import { isBuiltin } from 'node:module';
import { absolutePath, selector, tryFindTool } from '@betterest/kit';
import type { Context, Measurement, PathTest, Task } from '@betterest/kit';
import { packageIn } from '@betterest/project';
import type { Boundary } from './boundaries.js';
import { destinationOf, destinationTest } from './destinations.js';
import type { Destination, DestinationTest } from './destinations.js';
import { Survey } from './survey.js';

export async function measureBoundaries(task: Task<Boundary[]>, context: Context): Promise<Measurement> {
  const survey = await Survey.open(task, context);
  const root = configFolderOf(task);
  const rules = task.options.map((rule) => ({ ...rule, ...compile(rule, root, survey.listed) }));
  const { packageOf } = survey;
  const own = task.files.filter((path) => rules.some(({ isFrom }) => isFrom(path)));
  for (const path of own.filter((it) => !survey.modules.summaryOf(it).error)) {
    const applying = rules.filter(({ isFrom }) => isFrom(path));
    const brokenBy = (to: Destination): Boundary | undefined => applying.find(({ isTo }) => isTo(to));
    for (const written of survey.modules.importsOf(path)) {
      const destination = destinationOf(path, written, packageOf);
      const rule = brokenBy(destination);
      const name = packageIn(destination.packages[0] ?? '');
      if (rule) survey.report(path, written, destination.file ?? name, rule.message);
      const guesses = !rule && written.target === undefined ? survey.cannotResolve(path, written) : [];
      if (guesses.some((file) => brokenBy({ file, packages: [] }))) survey.doubt(path);
    }
  }
  const matchesFile = (glob: string): boolean => survey.listed.some(selector(root, [glob], []));
  const matchesPackage = (glob: string): boolean => {
    const name = packageIn(glob) || glob;
    if (isBuiltin(glob) || name.startsWith('node:') || tryFindTool(name, root)) return true;
    const imported = survey.listed.flatMap((path) => survey.modules.summaryOf(path).imports);
    const packages = [
      ...survey.listed.map(packageOf),
      ...imported.flatMap(({ specifier }) => [specifier, packageIn(specifier)]),
    ];
    return destinationTest(root, glob, [])({ packages: packages.filter((it) => it !== undefined) });
  };
  const idle = rules.flatMap(({ from, to }) =>
    [
      ...from.filter((it) => !matchesFile(withoutMark(it))),
      ...to.filter((it) => !matchesFile(withoutMark(it)) && !matchesPackage(withoutMark(it))),
    ].map((glob) => `In the rule from ${from.join(', ')} to ${to.join(', ')}, ${glob} matches nothing.`),
  );
  const { notices = [], ...measurement } = await survey.finish(own, own);
  return { ...measurement, notices: [...idle, ...notices] };
}

function compile(
  { from, to }: Boundary,
  root: string,
  listed: string[],
): { isFrom: PathTest; isTo: DestinationTest } {
  const globs = to.map((it) => ({
    isException: it.startsWith('!'),
    test: destinationTest(root, withoutMark(it), listed),
  }));
  const isTo: DestinationTest = (destination) => {
    const matching = globs.filter(({ test }) => test(destination));
    return matching.length > 0 && !matching.some(({ isException }) => isException);
  };
  return { isFrom: selector(root, from, []), isTo };
}

function withoutMark(glob: string): string {
  return glob.replace(/^!/, '');
}

/** A package is named by its path from the config. That cannot be traced back from outside the config's folder. */
function configFolderOf({ root, package: part }: Task): string {
  if (!part || part.name === '.') return root;
  return part.name.startsWith('..')
    ? part.workspaceRoot
    : absolutePath(root, part.name.replace(/[^/]+/g, '..'));
}
