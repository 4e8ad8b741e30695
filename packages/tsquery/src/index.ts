export type { Match, MatchTest, OutlineRow } from '@betterest/core';
export type { NodeMatch } from './node-match.js';
export { syntaxTree, type SyntaxTree } from './syntax-tree.js';
export { tsquery } from './tsquery.js';
