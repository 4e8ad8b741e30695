import { expect, test } from 'vitest';
import { measurer } from '../../../test/support/measure.js';
import { typescript } from '../src/index.js';
import { setUp, tsconfig } from './support.js';

const WRONG = 'export const a: string = 1;';

/** Measures, and kills the process that is adopted at this turn. */
async function measureAndFollow(code, options, victim) {
  const [started, running] = [[], new Set()];
  const adopt = (pid) => {
    if (started.push(pid) === victim) process.kill(pid, 'SIGKILL');
    running.add(pid);
    return () => running.delete(pid);
  };
  const { measure } = setUp('newest', { 'src/a.ts': code }, { adopt });
  const result = await measure(typescript('./tsconfig.json', options));
  expect([...running]).toEqual([]);
  for (const pid of started) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  return { result, started };
}

test.each([
  { code: `// é😀\n${WRONG}`, options: { strict: true, lib: ['es5'], target: 'es2020' } },
  {
    code: `${WRONG} export const C = class { private x = 1 };`,
    options: { declaration: true, outDir: 'dist' },
  },
])('the command alone checks $options', async ({ code, options }) => {
  const { result, started } = await measureAndFollow(code, options);
  expect(result.findings).not.toEqual([]);
  // One process reads the tsconfig and one checks. A third would be the slower API.
  expect(started).toHaveLength(2);
});

test.each([1, 2, 3])('the death of process %i is an error, and leaves no other running', async (victim) => {
  const { result } = await measureAndFollow('let x = ;', {}, victim);
  expect(result).toMatchObject({ code: 'TOOL_FAILED', message: expect.stringContaining('SIGKILL') });
});

test('with the cache, an edit takes one process, and a changed tsconfig is read again', async () => {
  const started = [];
  const adopt = (pid) => (started.push(pid), () => {});
  const { project } = setUp('newest', { 'src/a.ts': 'export const a = (b) => b;' });
  const cacheFolder = project.path('node_modules/.cache/b');
  const measure = async () => (await measurer(project, { cacheFolder, adopt })(typescript('.')))[0].places;
  await measure();
  started.length = 0;
  project.write({ 'src/a.ts': `export const b = (c) => c;\n${WRONG}` });
  expect(await measure()).toEqual(['src/a.ts:2:14 TS2322']);
  expect(started).toHaveLength(1);
  project.write({ 'tsconfig.json': tsconfig({ noCheck: true }) });
  expect(await measurer(project, { cacheFolder })(typescript('.'))).toMatchObject([
    { code: 'TSCONFIG_INVALID' },
  ]);
});
