import { describeValue, FileTest, invalidTest, measureEach, type Adapter } from '@betterest/kit';
import { tool } from './tool.js';

/** A stylelint config. stylelint checks its shape. */
export type StylelintConfig = object;

/** Counts all that the project's stylelint config reports, with this config laid over it. */
export function stylelint(config: StylelintConfig = {}): FileTest {
  // A rule's name has a dash, and stylelint would pass over it outside `rules`.
  if (typeof config !== 'object' || !config || Object.keys(config).some((key) => /-|^\d/.test(key))) {
    throw invalidTest(
      `stylelint() needs a config, not ${describeValue(config)}.`,
      "Write it like stylelint({ rules: { 'color-no-hex': true } }).",
    );
  }
  return new FileTest(adapter, config);
}
stylelint.tool = tool;

const adapter: Adapter<StylelintConfig> = {
  name: 'stylelint',
  scope: 'file',
  onlyReads: true,
  cost: { startUpMs: 500, msPerMegabyte: 3000, memoryMegabytes: 300 },
  suppressions: tool.suppressions,
  graduate: async (test) => (await import('./graduate.js')).graduate(test),
  async measure(tasks, context) {
    const { measureStylelint } = await import('./measure-stylelint.js');
    return measureEach(tasks, (task) => measureStylelint(task, context));
  },
};
