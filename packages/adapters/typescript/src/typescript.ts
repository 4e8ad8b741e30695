import { anySuppressions, describeValue, FileTest, invalidTest, suppressionComments } from '@betterest/kit';
import type { StrictnessFlag } from './flags.js';
import { checkArguments } from './options.js';
import { tool } from './tool.js';
import { typeAdapter } from './type-adapter.js';
import { TypeTest } from './type-test.js';

/** Every error that the project's own compiler reports, with these options added, is an issue. */
export function typescript(tsconfigPath?: string, extraOptions?: object): TypeTest;
export function typescript(extraOptions: object): TypeTest;
export function typescript(tsconfigPath?: string | object, extraOptions?: object): TypeTest {
  return new TypeTest(adapter, checkArguments('typescript', tsconfigPath, extraOptions));
}
typescript.tool = tool;

export interface DeprecatedOptions {
  /** Whose names count: packages, `.` for the project's own code, and `!` before an exception. By default, all. */
  packages?: readonly string[];
  /** The rest are compiler options. */
  [compilerOption: string]: unknown;
}

/** Each use of a name that is marked `@deprecated` is an issue. */
export function deprecated(tsconfigPath?: string, options?: DeprecatedOptions): FileTest;
export function deprecated(options: DeprecatedOptions): FileTest;
export function deprecated(first?: unknown, second?: unknown, third?: unknown): FileTest {
  const { tsconfigPath, extraOptions: given } = checkArguments('deprecated', first, second);
  const { packages, ...extraOptions } = given;
  if (third !== undefined || (packages !== undefined && !isNames(packages))) {
    throw invalidTest(
      `deprecated() was given "${describeValue(third ?? packages)}".`,
      "Write it like deprecated('./tsconfig.json', { packages: ['rxjs', '.'] }).",
    );
  }
  return new FileTest(adapter, { tsconfigPath, extraOptions, packages, search: 'deprecated' });
}

/** Each declaration whose type is `any`, though it does not say so, is an issue. */
export function inferredAny(tsconfigPath?: string, extraOptions?: object): FileTest;
export function inferredAny(extraOptions: object): FileTest;
export function inferredAny(first?: unknown, second?: unknown): FileTest {
  return new FileTest(adapter, { ...checkArguments('inferredAny', first, second), search: 'inferred-any' });
}

/** The strictness flags that a tsconfig leaves off. Its path, by default the nearest, and the compiler are found from `root`. */
export async function strictnessFlagsOff(
  tsconfigPath: string | undefined,
  root: string,
): Promise<StrictnessFlag[]> {
  return (await import('./strictness.js')).findFlagsOff(tsconfigPath, root);
}

function isNames(value: unknown): value is string[] {
  return Array.isArray(value) && value.length > 0 && value.every((it) => typeof it === 'string' && it !== '');
}

// One for all three, since the tests of one adapter are measured in one call, and so can share a program.
const adapter = typeAdapter(tool, () => import('./measure.js'), {
  glances: true,
  extensions: ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.json'],
  cost: { startUpMs: 600, msPerMegabyte: 2000, memoryMegabytes: 1500 },
  neverGraduates: ({ search }) => search !== undefined,
  fixes: async (...request) => (await import('./fixes/offer-fixes.js')).offerFixes(...request),
  // Taking `// @ts-check` away hides issues too.
  suppressions: anySuppressions(tool.suppressions, suppressionComments(/(?<setting>@ts-check)/i)),
  causes: async (...given) => (await import('./causes/find-causes.js')).findCauses(...given),
});
