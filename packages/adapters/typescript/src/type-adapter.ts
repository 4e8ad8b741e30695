import type { Adapter, FindEscapes, TypeCheckerInfo } from '@betterest/kit';
import type { TypeScriptOptions } from './options.js';
import { ruleFamily } from './rule-family.js';
import { withSecondChecks } from './type-test.js';

type TypeAdapter = Adapter<TypeScriptOptions>;

// One function for all, so that the guard finds each escape once in a project with several checkers.
const escapes: FindEscapes = async (search) =>
  (await import('./escapes/find-escapes.js')).findEscapes(search);

/** What every checker that builds on TypeScript does alike. `load` brings its `measure` on first use. */
export function typeAdapter(
  { name, suppressions }: TypeCheckerInfo,
  load: () => Promise<Pick<TypeAdapter, 'measure'>>,
  own: Partial<TypeAdapter>,
): TypeAdapter {
  return {
    name,
    scope: 'project',
    onlyReads: true,
    suppressions,
    ruleFamily,
    unknownNameRules: /^TS(2304|2307|2552)$/,
    escapes,
    graduate: async (test, context) => (await import('./graduate.js')).graduate(test, context),
    measure: (tasks, context) => withSecondChecks(tasks, async (all) => (await load()).measure(all, context)),
    ...own,
  };
}
