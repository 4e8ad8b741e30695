export { configApi } from './config-api.js';
