import {
  describeValue,
  FileTest,
  invalidTest,
  measureEach,
  suppressionComments,
  type Adapter,
} from '@betterest/kit';
import type { KnipOptions } from './options.js';

/** knip's command-line flags without their dashes, like `{ production: true, workspace: 'app' }`. */
export type KnipFlags = Readonly<Record<string, boolean | number | string | readonly string[] | undefined>>;

/** These change files, never end, or decide what this test must decide itself. */
const REFUSED_FLAG =
  /^--(fix|fix-type|allow-remove-files|watch|suppress-all|prune-suppressions|config|directory)(=|$)/;

/** Counts the unused files, exports and dependencies that the project's own knip finds. */
export function knip(configPath?: string, extraConfig: object = {}, cliOptions: KnipFlags = {}): FileTest {
  const hint = "Write it like knip('./knip.json', { ignore: ['generated/**'] }, { production: true }).";
  if (configPath !== undefined && typeof configPath !== 'string') {
    const message = `knip() needs the path of a config, not ${describeValue(configPath)}.`;
    throw invalidTest(message, hint);
  }
  const flags = Object.entries(cliOptions).flatMap(([name, value]) => toFlags(name, value));
  const refused = flags.find((flag) => REFUSED_FLAG.test(flag));
  if (refused) throw invalidTest(`knip() cannot measure with ${refused}.`, hint);
  return new FileTest(adapter, { configPath, extraConfig, flags });
}

const adapter: Adapter<KnipOptions> = {
  name: 'knip',
  scope: 'project',
  onlyReads: true,
  records: 'found',
  suppressions: suppressionComments(/@(?:public|beta|alias|lintignore|knipignore)/, /^[ \t:-]*(.*)/),
  async measure(tasks, context) {
    const { measureKnip } = await import('./measure-knip.js');
    return measureEach(tasks, (task) => measureKnip(task, context));
  },
};

function toFlags(name: string, value: KnipFlags[string]): string[] {
  const flag = `--${name === 'tsConfig' ? name : name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
  if (value === undefined || typeof value === 'boolean') return value ? [flag] : [];
  return [value].flat().map((item) => `${flag}=${String(item)}`);
}
