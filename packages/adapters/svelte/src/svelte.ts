import { checkArguments, typeAdapter, TypeTest } from '@betterest/typescript';
import { tool } from './tool.js';

/** Every error and warning that the project's own svelte-check reports, with these options added, is an issue. */
export function svelte(tsconfigPath?: string, extraOptions?: object): TypeTest;
export function svelte(extraOptions: object): TypeTest;
export function svelte(tsconfigPath?: string | object, extraOptions?: object): TypeTest {
  return new TypeTest(adapter, checkArguments('svelte', tsconfigPath, extraOptions));
}
svelte.tool = tool;

const adapter = typeAdapter(tool, () => import('./measure.js'), {
  cost: { startUpMs: 3000, msPerMegabyte: 15000, memoryMegabytes: 1500 },
});
