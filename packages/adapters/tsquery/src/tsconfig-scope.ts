import { existsSync } from 'node:fs';
import {
  absolutePath,
  COMPONENT_ENDINGS,
  invalidTest,
  isComponent,
  isInside,
  RatchetError,
  readSource,
} from '@betterest/kit';
import type { Measurement, Task } from '@betterest/kit';
import ts from 'typescript';

/** Narrows a task's files to those that a tsconfig lists. */
export function tsconfigScope(
  tsconfig: string,
  task: Task,
): Pick<Measurement, 'covered' | 'inputs' | 'unchecked'> {
  const consulted = new Set<string>();
  const path = absolutePath(task.root, tsconfig.replaceAll('\\', '/'));
  if (task.package && !existsSync(path)) {
    return { covered: [], inputs: { setup: [path] }, unchecked: `It has no ${tsconfig}.` };
  }
  const listed = new Set(listFiles(path, consulted, new Set()));
  const unreachable =
    task.hasInclude || task.package ? undefined : [...listed].find((file) => isOutside(task.root, file));
  if (unreachable) {
    throw invalidTest(
      `${path} lists ${unreachable}, outside ${task.root}.`,
      "Say which files to look at, for example .include('../src/**').",
    );
  }
  return {
    covered: task.files.filter((file) => listed.has(file)),
    inputs: { setup: [...consulted], files: task.files.flatMap(rivalsOf) },
  };
}

/** Options that our TypeScript does not know may be right for the project's, and list no files. */
const UNKNOWN_OPTION_CODES = [5023, 5025, 6046];

const COMPONENTS = COMPONENT_ENDINGS.map((extension) => ({
  extension,
  isMixedContent: true,
  scriptKind: ts.ScriptKind.Deferred,
}));

function listFiles(path: string, consulted: Set<string>, seen: Set<string>): string[] {
  const config = ts.sys.directoryExists(path) ? `${path}/tsconfig.json` : path;
  if (seen.has(config)) return [];
  seen.add(config);
  const errors: ts.Diagnostic[] = [];
  const fileExists = (file: string): boolean => consulted.add(file) && ts.sys.fileExists(file);
  const host: ts.ParseConfigFileHost = {
    ...ts.sys,
    fileExists,
    readFile: (file) => (fileExists(file) ? readSource(file)?.text : undefined),
    onUnRecoverableConfigFileDiagnostic: (error) => errors.push(error),
  };
  const parsed = ts.getParsedCommandLineOfConfigFile(
    config,
    undefined,
    host,
    undefined,
    undefined,
    COMPONENTS,
  );
  if (parsed) errors.push(...ts.getConfigFileParsingDiagnostics(parsed));
  const error = errors.find(({ code }) => !UNKNOWN_OPTION_CODES.includes(code));
  if (error || !parsed) {
    throw new RatchetError('CONFIG_INVALID', `Cannot list the files of ${config}.`, {
      cause: ts.flattenDiagnosticMessageText(error?.messageText, '\n'),
      hint: 'Correct that file, or its path in tsquery(), which starts from the folder of the config.',
    });
  }
  if (!parsed.fileNames.every(isComponent)) return parsed.fileNames;
  const referenced = (parsed.projectReferences ?? []).flatMap((it) => listFiles(it.path, consulted, seen));
  return [...parsed.fileNames, ...referenced];
}

function isOutside(root: string, file: string): boolean {
  return !isInside(root, file) && !file.includes('/node_modules/') && !isComponent(file);
}

/** A tsconfig's `include` passes over `a.js` or `a.d.ts` once there is an `a.ts`. Strongest ending first. */
const RIVAL_ENDINGS = [
  ['.ts', '.tsx', '.d.ts', '.js', '.jsx'],
  ['.cts', '.d.cts', '.cjs'],
  ['.mts', '.d.mts', '.mjs'],
];

function rivalsOf(file: string): string[] {
  const ending = /(\.d(?=\.[cm]?ts$))?\.\w+$/.exec(file)?.[0] ?? '';
  const endings = RIVAL_ENDINGS.find((group) => group.includes(ending)) ?? [];
  return endings.slice(0, endings.indexOf(ending)).map((rival) => file.slice(0, -ending.length) + rival);
}
