import { createRequire } from 'node:module';
import type { MeasuredIssues } from '@betterest/core';
import { findTool, isInside, relativePath } from '@betterest/kit';
import { groupBy } from '@betterest/results';
import type { OldRecord } from './old-records.js';

interface ESLintModule {
  ESLint: ESLintClass;
  loadESLint?(options: { cwd: string }): Promise<ESLintClass>;
}

type ESLintClass = new (options: { cwd: string }) => {
  calculateConfigForFile(path: string): Promise<{ rules?: Record<string, unknown> } | undefined>;
};

const MOST_SHOWN = 8;

/** What a test finds beside the record that it replaces. `all` are the project's old records. */
export async function takeOverNote(
  record: OldRecord,
  all: OldRecord[],
  measured: MeasuredIssues,
  root: string,
): Promise<string> {
  const over = await overAllowance(record, all, measured, root);
  const verdict =
    over.length > 0
      ? 'Already over its allowance, and counted as they are:'
      : 'Nothing is over its allowance.';
  const lines = [
    `takes over from ${relativePath(root, record.path)} (${record.format}). ${verdict}`,
    ...over.slice(0, MOST_SHOWN).map((line) => `  ${line}`),
    over.length > MOST_SHOWN && `  and ${over.length - MOST_SHOWN} more`,
    record.format === 'eslint-seatbelt' &&
      'Remove its plugin from the ESLint config, or it goes on rewriting that file.',
  ];
  return lines.filter(Boolean).join('\n');
}

/** One line for each file and rule with more issues than the old tool allows. */
async function overAllowance(
  record: OldRecord,
  all: OldRecord[],
  measured: MeasuredIssues,
  root: string,
): Promise<string[]> {
  const { folder } = record;
  const inner = all.filter((it) => it.tool === record.tool && isInside(folder, it.folder));
  const isOwn = (path: string): boolean =>
    isInside(folder, path) && !inner.some((it) => isInside(it.folder, path));
  const isPerFile = record.rows.some(({ rule }) => rule === '');
  const rowsByPath = groupBy(record.rows, ({ path }) => path);
  const isWarning = record.tool === 'eslint' ? await warningTest(folder) : undefined;
  const lines: string[] = [];
  for (const [path, { issues }] of [...measured.files].filter(([path]) => isOwn(path))) {
    for (const [rule, found] of groupBy(issues, ({ rule }) => (isPerFile ? '' : rule))) {
      const rows = rowsByPath.get(path)?.filter((row) => row.rule === rule) ?? [];
      const allowed = rows.reduce((sum, { count }) => sum + count, 0);
      if (found.length <= allowed || (allowed === 0 && (await isWarning?.(path, rule)))) continue;
      lines.push(
        `${relativePath(root, path)}${rule && ` ${rule}`}: ${found.length} found, ${allowed} allowed`,
      );
    }
  }
  return lines.sort();
}

/** The old tools count only errors, so a warning that they do not list is not over anything. */
async function warningTest(cwd: string): Promise<(path: string, rule: string) => Promise<boolean>> {
  const { folder } = findTool('eslint', cwd);
  const module = createRequire(`${folder}/package.json`)(folder) as ESLintModule;
  const eslint = new ((await module.loadESLint?.({ cwd })) ?? module.ESLint)({ cwd });
  return async (path, rule) => {
    if (rule === 'unused-directive') return true;
    // Where the severity cannot be told, naming the rule is the safer mistake.
    const config = await eslint.calculateConfigForFile(path).catch(() => undefined);
    const [severity] = [config?.rules?.[rule]].flat();
    return severity === 1 || severity === 'warn';
  };
}
