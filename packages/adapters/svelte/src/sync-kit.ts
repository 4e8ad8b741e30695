import { isFile, isWritable, programFailure, runProgram, tryFindTool } from '@betterest/kit';

const CONFIGS = ['svelte.config.js', 'svelte.config.ts', 'vite.config.js', 'vite.config.ts'];

const ENV_FILES = ['.env', '.env.local', '.env.development', '.env.development.local'];

/** What svelte-check and SvelteKit read once, as they start. */
export function setUpFiles(folder: string): string[] {
  return [...CONFIGS, ...ENV_FILES, 'svelte.config.mjs', 'svelte.config.cjs'].map(
    (name) => `${folder}/${name}`,
  );
}

/** SvelteKit generates the types of routes, and the tsconfig that a project extends. Its `check` script starts here too. */
export async function syncKit(folder: string): Promise<void> {
  const kit = tryFindTool('@sveltejs/kit', folder);
  if (!kit || !CONFIGS.some((name) => isFile(`${folder}/${name}`)) || !isWritable(folder)) return;
  const outcome = await runProgram([process.execPath, `${kit.folder}/svelte-kit.js`, 'sync'], {
    cwd: folder,
  });
  if (outcome.exitCode !== 0) throw programFailure({ ...outcome, argv: ['svelte-kit', 'sync'] }, 'failed');
}
