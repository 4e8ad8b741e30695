export { formats } from './formats/index.js';
export { combineReporters, type Reporter } from './reporter.js';
export { failureLines } from './terminal/failure.js';
export { ProgressLine } from './terminal/progress-line.js';
export * from './terminal/style.js';
export { failureReporter, terminalReporter, verdictLines } from './terminal/terminal-reporter.js';
export { issueLines } from './terminal/test-lines.js';
export { WatchReporter } from './terminal/watch-reporter.js';
export { brief, plural } from './wording.js';
