import { remember, selector, type PathTest } from '@betterest/kit';
import { isInstalled, packageIn, type ResolvedImport } from '@betterest/project';

/** What an import reaches, by each name that a rule could have for it. */
export interface Destination {
  file?: string | undefined;
  /** Such as `lodash/get` and `lodash`, and the name of the package that the file is in. */
  packages: string[];
}

export type DestinationTest = (destination: Destination) => boolean;

export function destinationOf(
  importer: string,
  { specifier, target, isComputed }: ResolvedImport,
  packageOf: (path: string) => string | undefined,
): Destination {
  const name = specifier.replace(/^node:|\?.*/g, '');
  if (target === null) return { packages: [`node:${name}`, name] };
  const written = isComputed || /^[./]/.test(name) ? [] : [name, packageIn(name)];
  const owner = target && packageOf(target);
  const hasOtherName = owner && owner !== packageOf(importer);
  const file = target && !isInstalled(target) ? target : undefined;
  return { file, packages: hasOtherName ? [...written, owner] : written };
}

/** A glob names packages only if it matches none of the project's files, so a folder may be called `redux`. */
export function destinationTest(root: string, glob: string, listed: string[]): DestinationTest {
  const [matchesFile, matchesName] = [matcher(root, glob), matcher('/', glob)];
  if (/^[*./]/.test(glob) || listed.some(matchesFile))
    return ({ file }) => file !== undefined && matchesFile(file);
  return ({ file, packages }) =>
    (file !== undefined && matchesFile(file)) || packages.some((name) => matchesName(`/${name}`));
}

/** As `exclude` matches, whose wildcards take dotfiles too. */
function matcher(root: string, glob: string): PathTest {
  const [isKept, known] = [selector(root, [], [glob]), new Map<string, boolean>()];
  return (path) => !remember(known, path, isKept);
}
