// What the selectors are compared with: every file parsed once, then one tsquery call per selector.
import { readdirSync, readFileSync } from 'node:fs';
import { tsquery } from '@phenomnomnominal/tsquery';

const paths = readdirSync('src', { recursive: true }).filter((path) => path.endsWith('.ts'));
const trees = paths.map((path) => tsquery.ast(readFileSync(`src/${path}`, 'utf8'), path));
for (const selector of process.argv.slice(2))
  console.log(trees.flatMap((tree) => tsquery.query(tree, selector)).length);
