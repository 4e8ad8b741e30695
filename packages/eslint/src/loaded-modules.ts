import { readFileSync } from 'node:fs';
import { Session } from 'node:inspector';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { absolutePath } from '@betterest/core';

/** The files of every module that this thread has loaded. Only the inspector can list ES modules. */
export function loadedModules(): string[] {
  const urls = new Set<string>();
  const session = new Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => urls.add(params.url));
  // Enabling announces the scripts that are already there, before it returns.
  session.post('Debugger.enable');
  session.disconnect();
  const paths = [...urls]
    .map((url) => (url.startsWith('file:') ? fileURLToPath(url) : url))
    .filter((path) => isAbsolute(path))
    .map((path) => absolutePath(path));
  return paths.flatMap((path) => (path.includes('/node_modules/') ? [path] : [path, ...importedData(path)]));
}

/** JSON modules are not scripts, and a `require` that found nothing loaded none. */
function importedData(path: string): string[] {
  let code: string;
  try {
    code = readFileSync(path, 'utf8');
  } catch {
    return [];
  }
  const imports = code.matchAll(/\b(?:from|import\s*\(|require\s*\()\s*(['"])(\.\.?\/.+?)\1/g);
  return Array.from(imports, (match) => absolutePath(path, '..', match[2] ?? '')).flatMap((target) =>
    /\.(json|[cm]?[jt]s)$/.test(target) ? [target] : [`${target}.js`, `${target}.json`],
  );
}
