import { basename } from 'node:path';
import type { Comparison } from '@betterest/constraints';
import {
  countIssues,
  placedIssues,
  v2Hash,
  type Entry,
  type Issue,
  type IssuesEntry,
  type Placed,
} from '@betterest/results';
import type { FileDefinition, IssueList } from '../define/definition.js';
import { RatchetError } from '../errors.js';
import type { MeasuredIssues } from '../measure/measured.js';
import { compareIssues, findsOwnFiles, type IssueComparison } from './compare-issues.js';
import { issueList } from './issue-list.js';
import { nextEntry } from './next-entry.js';
import { acceptsIssue, type JudgeContext } from './policy.js';
import { checkComparison, kindChanged, type Ruling } from './ruling.js';

export async function judgeIssues(
  definition: FileDefinition,
  recorded: Entry | undefined,
  measured: MeasuredIssues,
  context: JudgeContext,
): Promise<Ruling> {
  const { policy } = context;
  if (recorded?.kind === 'value' && !policy.update) throw kindChanged(recorded.kind);
  const entry = recorded?.kind === 'issues' ? recorded : undefined;
  const comparison = compareIssues(definition, entry, measured, context);
  const { pairs, added, fixed, held, outOfScope, onDisk } = comparison;
  const coversNothing = measured.files.size === 0 && measured.passedOver.size === 0;
  if (coversNothing && !policy.update && !findsOwnFiles(definition)) checkFilesAreGone(comparison, context);

  // Not a spread, which is several times slower over this many issues.
  const withPath = <Of extends Issue>({ path, issue }: Placed<Of>): Of & { path: string } =>
    Object.assign({ path: onDisk(path) }, issue);
  const listOf = (rows: Placed[]): IssueList => issueList(rows.map(withPath));
  const current = [...pairs.map(({ found }) => found), ...added, ...held];
  let verdict: Comparison = added.length > 0 ? 'worse' : fixed.length > 0 ? 'better' : 'same';
  if (entry && definition.constraint) {
    verdict = checkComparison(
      await definition.constraint(listOf(current), listOf(placedIssues(entry.files))),
    );
  }

  const isWorse = entry !== undefined && verdict === 'worse';
  const accepted = new Set(
    isWorse ? added.filter((it) => policy.update === true || acceptsIssue(policy.accept, withPath(it))) : [],
  );
  const refused = added.filter((placed) => !accepted.has(placed));
  const isAccepted = isWorse && refused.length === 0 && (policy.update === true || accepted.size > 0);
  // A constraint with a tolerance must not let the record drift by small steps.
  const wouldDrift =
    entry !== undefined && verdict === 'same' && added.length > fixed.length && !policy.update;
  const keepsRecord = wouldDrift || (isWorse && !isAccepted && accepted.size === 0);
  const { goal = 0 } = definition;
  return {
    facts: {
      status: entry ? (isAccepted ? 'accepted' : verdict) : 'new',
      before: entry && countIssues(entry),
      now: current.length,
      added: refused.map(withPath),
      accepted: [...accepted].map((placed) => ({ ...withPath(placed), reason: policy.accept?.reason })),
      existing: pairs.map(({ found, recorded: row, evidence }) =>
        Object.assign(withPath(found), { reason: row.issue.reason, recorded: withPath(row), evidence }),
      ),
      fixed: fixed.map(withPath),
      outOfScope: [...new Set(outOfScope.map(({ path }) => onDisk(path)))],
      goalMet: typeof goal === 'function' ? Boolean(await goal(listOf(current))) : current.length <= goal,
      notices: [
        ...measured.notices,
        ...noticesFor(comparison, entry, coversNothing && definition.adapter.records !== 'found'),
      ],
    },
    next: keepsRecord ? entry : nextEntry(entry, comparison, isWorse ? accepted : null, context),
  };
}

function noticesFor(
  { added }: IssueComparison,
  entry: IssuesEntry | undefined,
  coversNothing: boolean,
): string[] {
  const isInUnchangedFile = ({ path, issue }: Placed): boolean =>
    issue.v2 !== undefined &&
    issue.v2.fileHash !== v2Hash('') &&
    entry?.files.get(path)?.[0]?.v2?.fileHash === issue.v2.fileHash;
  const overlooked = added.filter(isInUnchangedFile).length;
  return [
    ...(coversNothing
      ? ['It covers no file. Check its .include(): globs are relative to the config file.']
      : []),
    ...(overlooked > 0
      ? [
          `${overlooked} of these ${overlooked === 1 ? 'is' : 'are'} in files that have not changed since they were recorded, so Betterer may have overlooked them. To record them, run \`betterer --update\`.`,
        ]
      : []),
  ];
}

/** A test may come to cover no file because its work is done, but not because its files are now elsewhere. */
function checkFilesAreGone(
  { outOfScope, fixed, onDisk }: IssueComparison,
  { workspace }: JudgeContext,
): void {
  const names = new Set(fixed.map(({ path }) => basename(path)));
  const namesakes = new Map(
    workspace
      .listedFiles()
      .filter((path) => names.has(basename(path)))
      .map((path) => [basename(path), path]),
  );
  const [moved] = namesakes.size > names.size / 2 ? namesakes.values() : [];
  const example = outOfScope[0] ? onDisk(outOfScope[0].path) : moved;
  if (example === undefined) return;
  throw new RatchetError(
    'SCOPE_EMPTY',
    `It now covers no file, though recorded files such as ${example} still exist.`,
    {
      hint: 'Check its .include() and .exclude(), and what git and the tool ignore. If this is meant, run `betterer --update`.',
    },
  );
}
