export { configApi } from './config-api.js';
export * as publicApi from './public.js';
