import type { Tool } from '@betterest/core';
import type { Compiler } from '../compiler.js';
import type { Disk } from '../disk.js';
import { isAtLeast, type CompilerContext } from '../open-compiler.js';
import { checkByApi } from './check-by-api.js';
import { checkByCommand } from './check-by-command.js';
import { rememberedReading, type Reading } from './remembered-configs.js';
import { openSession, type Session } from './session.js';
import { WarmProgram } from './warm-program.js';

/**
 * TypeScript 7. Its command checks on several threads and incrementally, which its API does not. But it stops
 * at a syntax error, needs references built, and reads only real files, so the API takes those cases,
 * and in watch mode small edits.
 */
export function nativeCompiler(tool: Tool, context: CompilerContext): Compiler {
  let session: Session | undefined;
  let executable = '';
  const read = async (configPath: string, disk: Disk): Promise<Reading> => {
    session ??= await openSession(tool, context);
    const { result, questions } = await session.use(disk, (api) => api.parseConfigFile(configPath));
    const { options, fileNames } = result;
    return { config: { options, fileNames }, executable: session.executable, questions };
  };
  return {
    tool,
    async parse(configPath, disk, memory) {
      const reading = await rememberedReading(memory, disk, () => read(configPath, disk));
      executable = reading.executable;
      return reading.config;
    },
    async check(project, memory) {
      const warm =
        context.watching && memory && isAtLeast(tool, 7, 1)
          ? context.keep?.(
              `warm ${memory.name}`,
              () => new WarmProgram(),
              (program) => program.close(),
            )
          : undefined;
      const quick = await warm?.check(project, () => openSession(tool, context));
      if (quick) return quick;
      const check = await checkByCommand(executable, project, memory, context);
      if (check) await warm?.rebase(check);
      if (check) return check;
      // A process of its own, since a session remembers each tsconfig as it first saw it.
      const fresh = await openSession(tool, context);
      const used = fresh.use(project.disk, (api) => checkByApi(api, project));
      return (await used.finally(() => fresh.close())).result;
    },
    close: async () => session?.close(),
  };
}
