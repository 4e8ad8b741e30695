import type { ChildProcess } from 'node:child_process';
import { RatchetError } from '@betterest/kit';

export interface End {
  code: number | null;
  signal: string | null;
}

/** Resolves when the process has ended. */
export function follow(child: ChildProcess): Promise<End> {
  return new Promise<End>((resolve, reject) => {
    child.once('error', reject).once('close', (code, signal) => resolve({ code, signal }));
  });
}

export function compilerDied({ code, signal }: End, output = ''): RatchetError {
  const how = signal ? `was ended by ${signal}` : `stopped with exit code ${String(code)}`;
  const firstLines = output.trim().split('\n').slice(0, 10).join('\n');
  return new RatchetError('TOOL_FAILED', `The TypeScript compiler ${how}.\n${firstLines}`.trim(), {
    hint:
      signal === 'SIGKILL'
        ? 'It may have run out of memory.'
        : 'See whether tsc alone can check the project.',
  });
}
