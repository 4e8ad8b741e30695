export { borrowsModules, Checkout } from './checkout/checkout.js';
export { describeLack, notReady, type Lack } from './checkout/lack.js';
export { detectPackageManager, type PackageManager } from './checkout/package-manager.js';
export { followConfigs, followConfigsOnDisk, type ConfigFiles } from './config-files.js';
export {
  digestReachable,
  reachable,
  reversed,
  shortestPath,
  stronglyConnected,
  type Edges,
} from './graph.js';
export type { Import, ModuleSummary } from './imports/module-summary.js';
export { Modules, type ResolvedImport } from './imports/modules.js';
export { runTimeImports } from './imports/run-time.js';
export { allFolders, isInstalled, isResolverConfig, topOf } from './layout.js';
export { packageFinder, packageIn, readManifest } from './manifest.js';
export { declarationSignature, type DeclarationSignature } from './types/declaration-signature.js';
export { hasBodies, importsOf, isGlobalScript, declaresGlobals, requestsOf } from './types/program-files.js';
export { programKeys, type KnownSignatures } from './types/program-keys.js';
