import { checkArguments, typeAdapter, TypeTest } from '@betterest/typescript';
import { tool } from './tool.js';

/** Every error that the project's own vue-tsc reports, with these options added, is an issue. */
export function vue(tsconfigPath?: string, extraOptions?: object): TypeTest;
export function vue(extraOptions: object): TypeTest;
export function vue(tsconfigPath?: string | object, extraOptions?: object): TypeTest {
  return new TypeTest(adapter, checkArguments('vue', tsconfigPath, extraOptions));
}
vue.tool = tool;

const adapter = typeAdapter(tool, () => import('./measure.js'), {
  cost: { startUpMs: 1500, msPerMegabyte: 8000, memoryMegabytes: 1500 },
  glances: true,
});
