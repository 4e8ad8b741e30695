import { checkArguments, typeAdapter, TypeTest } from '@betterest/typescript';
import { tool } from './tool.js';

/** Every error and warning of the project's Angular compiler, with these options added, is an issue. */
export function angular(tsconfigPath?: string, extraOptions?: object): TypeTest;
export function angular(extraOptions: object): TypeTest;
export function angular(tsconfigPath?: string | object, extraOptions?: object): TypeTest {
  return new TypeTest(adapter, checkArguments('angular', tsconfigPath, extraOptions));
}
angular.tool = tool;

const adapter = typeAdapter(tool, () => import('./measure.js'), {
  // An `include` of the components' .ts files must not hide their templates.
  records: 'found',
  cost: { startUpMs: 2000, msPerMegabyte: 4000, memoryMegabytes: 2000 },
});
