export * from './betterer-file-test.js';
export * from './betterer-test.js';
