import { findTool, plainContext } from '@betterest/kit';
import { Disk } from './disk.js';
import { FLAGS, isOn, type StrictnessFlag } from './flags.js';
import { Lookups } from './lookups.js';
import { openCompiler } from './open-compiler.js';
import { findProjects } from './projects.js';
import { chooseTsconfig } from './tsconfig-file.js';
import { isAtLeast } from './version.js';

/** The flags that the project's compiler knows and the tsconfig leaves off, in any project that it stands for. */
export async function findFlagsOff(
  tsconfigPath: string | undefined,
  root: string,
): Promise<StrictnessFlag[]> {
  const tool = findTool('typescript', root);
  const context = plainContext();
  const lookups = Lookups.open(context);
  const entryPath = chooseTsconfig(root, tsconfigPath, new Disk(lookups));
  const compiler = await openCompiler(tool, context);
  const request = { name: '', entryPath, extraOptions: {}, root };
  const { projects } = await findProjects(request, compiler, lookups).finally(() => compiler.close());
  const isOff = (name: string): boolean => projects.some(({ options }) => !isOn(name, options, tool));
  return FLAGS.filter(({ name, since }) => (!since || isAtLeast(tool, ...since)) && isOff(name)).map(
    ({ name, needs }) => ({
      flag: name,
      options: { ...(needs && isOff(needs) && { [needs]: true }), [name]: true },
      ...(projects.some(({ options }) => options[name] === false) && { refused: true }),
    }),
  );
}
