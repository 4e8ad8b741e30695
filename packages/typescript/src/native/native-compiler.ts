import type { Context, Tool } from '@betterest/core';
import type { Compiler } from '../compiler.js';
import { checkByApi } from './check-by-api.js';
import { checkByCommand } from './check-by-command.js';
import { openSession } from './session.js';

/**
 * TypeScript 7. Its command checks on several threads and incrementally, which its API does not. But it stops
 * at a syntax error, needs references built, and reads only real files, so the API takes those cases.
 */
export async function nativeCompiler(
  tool: Tool,
  context: Pick<Context, 'read' | 'adopt'>,
): Promise<Compiler> {
  const session = await openSession(tool, context);
  return {
    tool,
    parse: (configPath, disk) => session.use(disk, (api) => api.parseConfigFile(configPath)),
    async check(project, memory) {
      const check = await checkByCommand(session.executable, project, memory, context);
      if (check) return check;
      // A process of its own, since a session remembers each tsconfig as it first saw it.
      const fresh = await openSession(tool, context);
      return fresh.use(project.disk, (api) => checkByApi(api, project)).finally(() => fresh.close());
    },
    close: () => session.close(),
  };
}
