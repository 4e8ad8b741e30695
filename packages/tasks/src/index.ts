export { filterIssues, groupIssues } from './filter-issues.js';
export { findTasks } from './find-tasks.js';
export { currentIssues, type CurrentIssue } from './issues.js';
export type { NextTask } from './task.js';
