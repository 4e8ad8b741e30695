import { describeValue, FileTest, invalidTest, type Adapter } from '@betterest/kit';
import { addFlags } from './flags.js';
import { checkObject, readReach, toRequest } from './request.js';
import type { ESLintConfig, ESLintReach, ESLintRules, Request } from './request.js';
import { tool } from './tool.js';

/** Counts these rules only, with the project's own parser, plugins and rule options. */
export function eslint(rules: ESLintRules): ESLintTest;
/** Counts all that the project's ESLint config reports, with these flat configs added to it. */
export function eslint(...configs: (ESLintConfig | readonly ESLintConfig[])[]): ESLintTest;
export function eslint(...args: unknown[]): ESLintTest {
  return new ESLintTest(adapter, toRequest(args));
}
eslint.tool = tool;

export class ESLintTest extends FileTest {
  /** Flags of the `eslint` command, a word to each argument, as the project's script gives them. Calls add up. */
  flags(...argv: readonly (string | readonly string[])[]): this {
    const words: unknown[] = argv.flat();
    if (!words.every((word) => typeof word === 'string')) {
      throw invalidTest(
        `eslint().flags() was given ${describeValue(argv)}.`,
        "Give it strings, like .flags('--ext', '.js,.ts').",
      );
    }
    const request = this.definition.options as Request;
    request.flags = addFlags(request.flags, words);
    return this;
  }

  /** Says what a plugin or a rule reads, so that the cache need not take it to read everything. Calls add up. */
  reach(reach: Readonly<Record<string, ESLintReach>>): this {
    Object.assign((this.definition.options as Request).reach, readReach(reach));
    return this;
  }

  /** Adds flat configs that the test's rules need, such as their plugin, and counts no other rule for it. */
  using(...configs: (ESLintConfig | readonly ESLintConfig[])[]): this {
    (this.definition.options as Request).configs.push(...configs.flat(Infinity).map(checkObject));
    return this;
  }
}

const adapter: Adapter<Request> = {
  name: 'eslint',
  scope: 'file',
  onlyReads: true,
  marksFixes: true,
  // A second to load, and the rest lost while its parser is still cold.
  cost: { startUpMs: 4500, msPerMegabyte: 2000, memoryMegabytes: 600 },
  suppressions: tool.suppressions,
  unknownNameRules: /(^|[/-])no-(undef|undef-components|unresolved|missing-(import|require))$/,
  graduate: async (test, context) => (await import('./graduate.js')).graduate(test, context),
  async measure(tasks, context) {
    const { measure } = await import('./measure.js');
    return measure(tasks, context);
  },
};
