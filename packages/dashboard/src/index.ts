export { facets, folderNamer, groupsOf, NO_OWNER } from './breakdown.js';
export { buildReport } from './build-report.js';
export { readCodeOwners } from './code-owners.js';
export * from './csv.js';
export { conditionOf, narrowForGood, type DebtFilter } from './filter.js';
export { renderBadge } from './render-badge.js';
export { renderPage } from './render-page.js';
export { summaryLines } from './summary-lines.js';
