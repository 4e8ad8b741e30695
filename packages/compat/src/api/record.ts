import { dirname } from 'node:path';
import { filterNames, listedIssue, readRecord, resolveResultsPath, Runner } from '@betterest/core';
import type { ConfigApi } from '@betterest/core';
import { absolutePath, realPath, selector } from '@betterest/kit';
import { mergeRecord } from '@betterest/workflows';
import { printedForm } from '../reporting/stored-forms.js';
import type { BettererOptionsMerge, BettererOptionsResults } from '../types/options.js';
import type { BettererResultsSummary } from '../types/summaries.js';
import { invalidOption, listOf, selectionOf, settingsOf } from './options.js';

/** `betterer.results()` */
export function readResults(options: BettererOptionsResults): BettererResultsSummary {
  const path = resultsPathOf(options);
  const { filters, includes, excludes } = selectionOf(options);
  const selects = selector(realPath(absolutePath(options.cwd ?? '.')), includes, excludes);
  const { tests } = readRecord(path).results;
  const names = new Set(tests.size > 0 ? filterNames([...tests.keys()], filters) : []);
  return {
    resultSummaries: [...tests]
      .filter(([name]) => names.has(name))
      .map(([name, entry]) => {
        if (entry.kind === 'value') return { name, isFileTest: false, details: printedForm(entry) };
        const files = [...entry.files].map(
          ([file, issues]) => [absolutePath(dirname(path), file), issues.map(listedIssue)] as const,
        );
        const details = Object.fromEntries(files.filter(([file]) => selects(file)));
        return { name, isFileTest: true, details };
      }),
  };
}

/** `betterer.merge()` */
export async function mergeResults(options: BettererOptionsMerge, api: ConfigApi): Promise<void> {
  const path = resultsPathOf(options);
  const contents = listOf('contents', options.contents);
  if (contents.length !== 0 && contents.length !== 2)
    throw invalidOption('contents', `a list of ${contents.length}`, 'the texts of two results files');
  const [ours, theirs] = contents;
  const sides = ours === undefined || theirs === undefined ? null : { base: null, ours, theirs };
  await mergeRecord(path, sides, () => Runner.load(settingsOf(options), api));
}

function resultsPathOf({ cwd = process.cwd(), configPaths, resultsPath }: BettererOptionsMerge): string {
  return resolveResultsPath({ cwd, configPaths: listOf('configPaths', configPaths), resultsPath });
}
