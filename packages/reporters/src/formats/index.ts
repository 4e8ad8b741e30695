import type { RunSummary } from '@betterest/core';
import { github } from './github.js';
import { gitlab } from './gitlab.js';
import { json } from './json.js';
import { junit } from './junit.js';
import { markdown } from './markdown.js';
import { sarif } from './sarif.js';

/** The machine formats, by the name that `-R` takes. */
export const formats: ReadonlyMap<string, (summary: RunSummary) => string> = new Map(
  Object.entries({ json, github, sarif, gitlab, junit, markdown }),
);
