// What the API package and the command line need of this one. Users never see it.
export { createBetterer } from './api/betterer.js';
export { commandReporter } from './api/session.js';
export { upgradeProject, type Upgrade } from './upgrade/upgrade.js';
