import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { invalidTest } from '@betterest/kit';
import type { Angular } from './load-angular.js';

type Options = Record<string, unknown>;

const UNKNOWN_OPTION_CODES = [5023, 5025];
const OPTION_DECLARATIONS = ['public_options.d.ts', 'options.d.ts'].map(
  (name) => `src/ngtsc/core/api/src/${name}`,
);

/** Tells `compilerOptions` from `angularCompilerOptions`, and refuses a name that is neither. */
export function splitOptions(
  options: Options,
  angular: Angular,
): { forTypeScript: Options; forAngular: Options } {
  const isAngulars = ([name]: [string, unknown]): boolean =>
    angular.ts
      .convertCompilerOptionsFromJson({ [name]: null }, '.')
      .errors.some(({ code }) => UNKNOWN_OPTION_CODES.includes(code));
  const entries = Object.entries(options);
  const forAngular = Object.fromEntries(entries.filter(isAngulars));
  checkNames(Object.keys(forAngular), angular);
  return { forAngular, forTypeScript: Object.fromEntries(entries.filter((entry) => !isAngulars(entry))) };
}

/** Angular ignores options that it does not know, and lists them only in its declaration files. */
function checkNames(names: string[], { tool }: Angular): void {
  const paths = OPTION_DECLARATIONS.map((name) => join(tool.folder, name));
  if (!paths.every((path) => existsSync(path))) return;
  const declarations = paths.map((path) => readFileSync(path, 'utf8')).join('\n');
  const known = new Set(declarations.match(/(?<=^ {4})\w+(?=\?:)/gm));
  const unknown = names.find((name) => !known.has(name));
  if (unknown === undefined) return;
  throw invalidTest(
    `Neither TypeScript nor Angular ${tool.version} has the option "${unknown}".`,
    "Correct the options given to angular(), like angular('./tsconfig.json', { strictTemplates: true }).",
  );
}
