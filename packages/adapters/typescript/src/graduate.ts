import { isDeepStrictEqual } from 'node:util';
import { relativePath, type Context, type FinishedTest, type Graduation, type Setting } from '@betterest/kit';
import { Disk } from './disk.js';
import { FLAGS, isOn } from './flags.js';
import { isObject, type TypeScriptOptions } from './options.js';
import { findFlagsOff } from './strictness.js';
import { projectsOf, type TestProject } from './test-projects.js';
import { readTsconfig } from './tsconfig-file.js';

/** They suit a test, but in a tsconfig they would change the build, or check less. */
const STAYS_BEHIND =
  /^(noEmit|emitDeclarationOnly|incremental|tsBuildInfoFile|outDir|outFile|declarationDir|pretty|skip\w+)$/;
const KEEPS_IMPORTS =
  'With verbatimModuleSyntax, your build keeps every import that lacks `type`, even of a class that serves only as a type.';

/** For each flag, code that only that flag refuses. */
export const SAMPLES: Record<string, string> = {
  noImplicitAny: '(function (x) { return x; });',
  strictNullChecks: '((x: string | null) => x.length);',
  strictFunctionTypes: '((f: (x: 1) => void): ((x: number) => void) => f);',
  strictBindCallApply: '((f: (x: 1) => void) => f.call(null, 2));',
  strictPropertyInitialization: '(class { x: number; });',
  noImplicitThis: '(function (): unknown { return this; });',
  useUnknownInCatchVariables: '(() => { try { return 1; } catch (x) { return x.y; } });',
  noUncheckedIndexedAccess: '((x: string[]): string => x[0]);',
  exactOptionalPropertyTypes: '((): { x?: 1 } => ({ x: undefined }));',
  noImplicitOverride: '(class extends class { x() {} } { x() {} });',
  noImplicitReturns: '((x: boolean) => { if (x) return 1; });',
  noFallthroughCasesInSwitch: '((x: number) => { switch (x) { case 1: x++; case 2: x++; } });',
  noPropertyAccessFromIndexSignature: '((x: Record<string, 1>) => x.y);',
  noUnusedLocals: '(() => { const x = 1; });',
  noUnusedParameters: '((x: 1) => 1);',
  erasableSyntaxOnly: '(class { constructor(public x: 1) {} });',
  checkJs: "(() => 'x'.y);",
};

export async function graduate(
  test: FinishedTest<TypeScriptOptions>,
  context: Context,
): Promise<Graduation<TypeScriptOptions>[]> {
  const graduations: Graduation<TypeScriptOptions>[] = [];
  for (const found of await projectsOf(test, context)) {
    const path = found.project.configPath;
    const tsconfigPath = relativePath(test.root, path);
    const [off] = await findFlagsOff(tsconfigPath, test.root);
    graduations.push({
      path,
      files: found.files,
      lacks: Object.entries(test.options.extraOptions).flatMap(([name, value]) =>
        lacking(name, value, found),
      ),
      check: { root: test.root, options: { tsconfigPath, extraOptions: {} } },
      samples: samplesFor(test.options.extraOptions, found, context),
      notes: test.options.extraOptions.verbatimModuleSyntax ? [KEEPS_IMPORTS] : [],
      next: off && [off.flag, '--ts-flag', off.flag],
    });
  }
  return graduations;
}

function samplesFor(
  asked: Record<string, unknown>,
  { project, files, tool }: TestProject,
  { read }: Context,
): NonNullable<Graduation['samples']> {
  return Object.entries(SAMPLES).flatMap(([name, code]) => {
    const { strict, needs = name } = FLAGS.find((flag) => flag.name === name) ?? {};
    const bites = [name, needs].every((it) => isOn(it, project.options, tool));
    if (!bites || !(asked[name] || (strict && asked.strict))) return [];
    const ending = name === 'checkJs' ? /\.[cm]?jsx?$/ : /(?<!\.d(\.\w+)?)\.[cm]?tsx?$/;
    const path = files.find((it) => ending.test(it) && !/@ts-(no)?check/.test(read(it)?.text ?? ''));
    return path ? { path, code } : [];
  });
}

function lacking(name: string, value: unknown, { project, own, tool }: TestProject): Setting[] {
  const isLooser = value === false && !name.startsWith('allow') && isOn(name, own, tool);
  if (STAYS_BEHIND.test(name) || isLooser || value == null) return [];
  if (name in project.options)
    return isDeepStrictEqual(own[name], project.options[name])
      ? []
      : [{ keys: ['compilerOptions', name], value }];
  // Only angular() takes an option that the compiler does not know.
  const { angularCompilerOptions: given } = readTsconfig(
    project.configPath,
    new Disk(project.disk.lookups),
  ).json;
  const isThere = isObject(given) && isDeepStrictEqual(given[name], value);
  return isThere ? [] : [{ keys: ['angularCompilerOptions', name], value }];
}
