import { createRequire } from 'node:module';
import { findTool, RatchetError, unsupportedTool, type Tool } from '@betterest/kit';
import type { TypeScript } from '@betterest/typescript/checking';
import type ts from 'typescript';

/** The three packages that the project's vue-tsc is made of. */
export interface VueTsc {
  /** Its TypeScript, with its own manifests too. */
  tool: Tool;
  ts: TypeScript;
  core: LanguageCore;
  proxyCreateProgram(
    ts: TypeScript,
    original: TypeScript['createProgram'],
    create: () => { languagePlugins: object[]; setup(language: Language): void },
  ): TypeScript['createProgram'];
}

export interface VueOptions {
  globalTypesPath?: unknown;
}

type WriteFile = (path: string, text: string) => void;

/** The part of `@vue/language-core` that we use. */
interface LanguageCore {
  createParsedCommandLine(ts: TypeScript, host: ts.System, path: string): { vueOptions: VueOptions };
  getAllExtensions(options: VueOptions): string[];
  createVueLanguagePlugin(
    ts: TypeScript,
    options: ts.CompilerOptions,
    vueOptions: VueOptions,
    toFileName: (id: string) => string,
  ): object;
  /** Only 3.0 and 3.1 need one of these two called. */
  writeGlobalTypes?(options: VueOptions, write: WriteFile): void;
  createGlobalTypesWriter?(options: VueOptions, write: WriteFile): unknown;
}

/** Volar's view of the files of one program. */
export interface Language {
  scripts: { get(path: string): { generated?: { root: Component } } | undefined };
}

export interface Component {
  vueSfc?: { errors: { message: string }[] };
  sfc?: { template?: { errors: { message: string }[] } };
}

export function loadVueTsc(root: string): VueTsc {
  const tool = findTool('vue-tsc', root);
  if (/^([01]\.|2\.0\.)/.test(tool.version)) {
    throw unsupportedTool(
      'vue-tsc',
      tool,
      "Install vue-tsc 2.1 or later, or use command(['vue-tsc', '--noEmit'], { format: 'tsc' }).",
    );
  }
  const tsTool = findTool('typescript', tool.folder);
  try {
    const require = createRequire(`${tool.folder}/package.json`);
    const ts = require('typescript') as TypeScript;
    if (typeof ts.createProgram !== 'function') throw new Error('It has no compiler API for vue-tsc to use.');
    const { proxyCreateProgram } = require('@volar/typescript/lib/node/proxyCreateProgram') as VueTsc;
    return {
      tool: { ...tsTool, manifests: [...tool.manifests, ...tsTool.manifests] },
      ts,
      core: require('@vue/language-core') as LanguageCore,
      proxyCreateProgram,
    };
  } catch (cause) {
    throw new RatchetError(
      'TOOL_FAILED',
      `Cannot load vue-tsc ${tool.version} with TypeScript ${tsTool.version}.`,
      {
        cause,
        hint: 'Install a version of typescript that `npx vue-tsc --version` works with.',
      },
    );
  }
}
