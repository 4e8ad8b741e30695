export { optionsThatBite, type StrictnessFlag } from './flags.js';
export { checkArguments, type TypeScriptOptions } from './options.js';
export { ruleFamily } from './rule-family.js';
export { DIRECTIVE_REASON } from './tool.js';
export { typeAdapter } from './type-adapter.js';
export { TypeTest } from './type-test.js';
export { deprecated, inferredAny, strictnessFlagsOff, typescript } from './typescript.js';
