import { checkFlags, describeValue, FileTest, measureEach, RatchetError } from '@betterest/kit';
import type { Adapter, ToolFlags } from '@betterest/kit';
import { tool } from './tool.js';

/** Rules, named like `suspicious/noExplicitAny`, or whole groups. Their options come from the project's config. */
export type BiomeRules = Readonly<Record<string, 'off' | 'on' | 'info' | 'warn' | 'error'>>;

export interface BiomeOptions {
  /** Empty for those that the project's config turns on. */
  rules: string[];
  flags: string[];
}

const LEVELS: unknown[] = ['off', 'on', 'info', 'warn', 'error'];
const REFUSED_FLAG =
  /^--(write|fix|unsafe|apply|suppress|watch|staged|changed|since|stdin-file-path|reporter|max-diagnostics|skip-(parse-)?errors)\b/;

/** Counts these rules only, with the project's own Biome. With none, it counts all that `biome lint` reports. */
export function biome(rules: BiomeRules = {}, options: ToolFlags = {}): FileTest {
  const entries = Object.entries(rules ?? {});
  const on = entries.filter(([, level]) => level !== 'off').map(([name]) => name.replace(/^lint\//, ''));
  if (!entries.every(([, level]) => LEVELS.includes(level)) || (entries.length > 0 && on.length === 0)) {
    throw new RatchetError('CONFIG_INVALID', `biome() needs rules to turn on, not ${describeValue(rules)}.`, {
      hint: "Write it like biome({ 'suspicious/noExplicitAny': 'error' }). A rule's options go in biome.json.",
    });
  }
  return new FileTest<BiomeOptions>(adapter, {
    rules: on,
    flags: checkFlags('biome', options, REFUSED_FLAG),
  });
}
biome.tool = tool;

const adapter: Adapter<BiomeOptions> = {
  name: 'biome',
  scope: 'project',
  onlyReads: true,
  suppressions: tool.suppressions,
  unknownNameRules: /\bno(UndeclaredVariables|UnresolvedImports)$/,
  graduate: async (test) => (await import('./graduate.js')).graduate(test),
  async measure(tasks, context) {
    const { measureBiome } = await import('./measure.js');
    return measureEach(tasks, (task) => measureBiome(task, context));
  },
};
