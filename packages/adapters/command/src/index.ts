export { command, type CommandOptions, type CommandParser } from './command.js';
export type { CommandIssue } from './formats/issue.js';
