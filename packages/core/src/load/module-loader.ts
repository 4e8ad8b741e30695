import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  describeError,
  errorCode,
  forwardSlashes,
  RatchetError,
  readSource,
  type CacheStore,
} from '@betterest/kit';
import { readManifest } from '@betterest/project';
import type { ConfigApi } from '../settings/settings.js';
import { resolveImport, runModule } from './run-module.js';

const IMPORTS_US = /['"](@betterer\/[\w-]+|betterest)['"]/;
const SCRIPT = /\.[cm]?[jt]sx?$/;
const TYPESCRIPT = /\.[cm]?tsx?$/;

/**
 * Loads configs, their helpers and reporters. Node's own loader would refuse the mixes of syntax that real
 * configs have, could not hand them our API, and could not load them afresh. Other packages are left to it.
 */
export class ModuleLoader {
  /** The text of every file that was loaded here, by path. */
  readonly sources = new Map<string, string>();
  /** Where compiled modules may be kept. */
  cache: CacheStore | null = null;
  private readonly modules: Record<string, { exports: unknown }> = {};

  constructor(private readonly api: ConfigApi) {}

  async import(specifier: string, importer: string): Promise<unknown> {
    const target = this.locate(specifier, importer);
    if ('exports' in target) return target.exports;
    if (target.isOurs) return this.evaluate(target.path, true);
    try {
      return this.requireNatively(target.path);
    } catch (error) {
      if (!errorCode(error)?.startsWith('ERR_REQUIRE_')) throw error;
      return { ...((await import(pathToFileURL(target.path).href)) as object), __esModule: true };
    }
  }

  finds(specifier: string, importer: string): boolean {
    try {
      return Boolean(this.locate(specifier, importer));
    } catch (error) {
      if (errorCode(error) === 'MODULE_NOT_FOUND') return false;
      throw error;
    }
  }

  private requireFor(importer: string | URL): NodeJS.Require {
    const path = String(importer).startsWith('file:') ? fileURLToPath(importer) : String(importer);
    return Object.assign((specifier: string) => this.require(specifier, path), createRequire(path));
  }

  private builtIn(specifier: string): object | undefined {
    const exports = process.getBuiltinModule(specifier);
    if (!exports || !/^(node:)?module$/.test(specifier)) return exports;
    // A `require` that a config makes for itself must find our API too.
    const ours = (importer: string | URL): NodeJS.Require => this.requireFor(importer);
    return new Proxy(exports, {
      get: (target, key) => (key === 'createRequire' ? ours : Reflect.get(target, key)),
    });
  }

  private require(specifier: string, importer: string): unknown {
    const target = this.locate(specifier, importer);
    if ('exports' in target) return target.exports;
    return target.isOurs ? this.evaluate(target.path, false) : this.requireNatively(target.path);
  }

  private requireNatively(path: string): unknown {
    try {
      return createRequire(path)(path);
    } catch (error) {
      // A package may import us from deep inside without saying so in its package.json.
      if (errorCode(error)?.endsWith('MODULE_NOT_FOUND') && IMPORTS_US.test(describeError(error))) {
        return this.evaluate(path, false);
      }
      throw error;
    }
  }

  private locate(
    specifier: string,
    importer: string,
  ): { exports: unknown } | { path: string; isOurs: boolean } {
    const exports = isBuiltin(specifier) ? this.builtIn(specifier) : this.api.provide(specifier);
    if (exports) return { exports };
    const name = specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier;
    const path = forwardSlashes(resolve(name, importer));
    // A workspace package counts as local, since it is edited like any helper.
    const isLocal = name.startsWith('.') || isAbsolute(name) || !path.includes('/node_modules/');
    return (
      this.modules[path] ?? {
        path,
        isOurs: isLocal ? SCRIPT.test(path) || path.endsWith('.json') : needsUs(path),
      }
    );
  }

  private evaluate(path: string, async: boolean): unknown {
    const source = readSource(path)?.text ?? '';
    this.sources.set(path, source);
    if (path.endsWith('.json')) return JSON.parse(source);
    const { modules, cache } = this;
    const require = this.requireFor(path);
    const dynamic = async (specifier: string): Promise<unknown> =>
      withDefault(await this.import(specifier, path));
    const now = (specifier: string): unknown => withDefault(require(specifier));
    const load = { require, dynamic, static: async ? dynamic : now };
    // Whoever imports a broken module next must get its error too, not half of its exports.
    const forget = (error: unknown): never => {
      Reflect.deleteProperty(modules, path);
      throw error;
    };
    try {
      const done = runModule({ path, source, async, load, modules, cache });
      const exports = (): unknown => modules[path]?.exports;
      return async ? Promise.resolve(done).then(exports, forget) : exports();
    } catch (error) {
      return forget(error);
    }
  }
}

function resolve(specifier: string, importer: string): string {
  try {
    return createRequire(importer).resolve(specifier);
  } catch {
    try {
      return resolveImport(specifier, importer);
    } catch {
      throw new RatchetError('MODULE_NOT_FOUND', `Cannot find "${specifier}", imported by ${importer}.`, {
        hint: specifier.startsWith('.') ? 'Check the path.' : 'Check the name, and that it is installed.',
      });
    }
  }
}

/** Whether a package's entry file is TypeScript, or belongs to a shared config or a reporter. */
function needsUs(path: string): boolean {
  if (!SCRIPT.test(path)) return false;
  if (TYPESCRIPT.test(path) || IMPORTS_US.test(readFileSync(path, 'utf8'))) return true;
  const { dependencies, peerDependencies } =
    readManifest(/^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? dirname(path)) ?? {};
  return IMPORTS_US.test(JSON.stringify([dependencies, peerDependencies]));
}

/** What `import` sees. The default export of a CommonJS module is the module, unless it was compiled with one. */
function withDefault(exports: unknown): unknown {
  if (Object(exports) !== exports) return { default: exports };
  const module = exports as Record<string | symbol, unknown>;
  if (module.__esModule && 'default' in module) return module;
  return new Proxy(module, {
    get: (target, key) => (key === 'default' ? target : key === '__esModule' || target[key]),
  });
}
