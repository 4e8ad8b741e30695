export { command, type CommandOptions, type CommandParser } from './command.js';
export type { CommandIssue } from './formats/issue.js';
export { inScratchFolder, programFailure, runProgram, type Outcome } from './run-program.js';
