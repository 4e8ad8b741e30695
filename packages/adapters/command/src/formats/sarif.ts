import { fileURLToPath } from 'node:url';
import { checkIssues, noAsides, type Asides, type ParsedIssue } from './issue.js';

interface Run {
  tool?: { driver?: { rules?: Rule[]; globalMessageStrings?: MessageStrings } };
  invocations?: Invocation[];
  originalUriBaseIds?: Record<string, Artifact>;
  artifacts?: { location?: Artifact }[];
  columnKind?: string;
  results?: Result[];
}

interface Invocation {
  executionSuccessful?: boolean;
  toolExecutionNotifications?: Notification[];
  toolConfigurationNotifications?: Notification[];
}

interface Result {
  ruleId?: string;
  ruleIndex?: number;
  rule?: { id?: string; index?: number };
  kind?: string;
  baselineState?: string;
  suppressions?: { kind?: string; status?: string }[];
  message?: { text?: string; id?: string; arguments?: string[] };
  locations?: Location[];
}

type Notification = { level?: string; message?: { text?: string }; locations?: Location[] };
type MessageStrings = Record<string, { text?: string }>;
type Rule = { id?: string; messageStrings?: MessageStrings };
type Location = { physicalLocation?: { artifactLocation?: Artifact; region?: Region } };
type Artifact = { uri?: string; uriBaseId?: string; index?: number };
type Region = Partial<
  Record<'startLine' | 'startColumn' | 'endLine' | 'endColumn' | 'charOffset' | 'charLength', number>
>;

/** SARIF 2.1.0. */
export function parseSarif(output: string, asides = noAsides()): ParsedIssue[] {
  const runs = (JSON.parse(output) as { runs?: Run[] } | null)?.runs;
  if (!Array.isArray(runs) || runs.length === 0) throw new Error('Expected an object with a list of "runs".');
  return checkIssues(runs.flatMap((run) => issuesOf(run, asides)));
}

function issuesOf(run: Run, asides: Asides): object[] {
  const { invocations = [], results } = run;
  for (const invocation of invocations) readNotifications(invocation, run, asides);
  // An empty list means that nothing was found; no list means that nothing was checked.
  if (!Array.isArray(results)) throw new Error('A run has no list of "results".');
  return results.flatMap((result) => {
    const reason = whyNoProblem(result);
    if (!reason) return toIssue(result, run);
    asides.leftOut.push({
      path: fileOf(result.locations?.[0], run)?.path,
      text: wordsOf(result, run).message ?? '',
      reason,
    });
    return [];
  });
}

/** A tool reports a time-out, or a file that it could not parse, as a warning beside its results. */
function readNotifications(invocation: Invocation, run: Run, asides: Asides): void {
  const { toolExecutionNotifications: ofRun = [], toolConfigurationNotifications: ofConfig = [] } =
    invocation;
  for (const { level = 'warning', message, locations = [] } of [...ofRun, ...ofConfig]) {
    const text = message?.text ?? 'It gave no reason.';
    if (level === 'error') throw new Error(`The tool says that its run failed. ${text}`);
    const paths = locations.flatMap((location) => fileOf(location, run)?.path ?? []);
    if (level === 'warning') asides.gaveUp.push({ paths, reason: text });
    else asides.leftOut.push({ text, path: paths[0], reason: 'It is a note about the run, not a result.' });
  }
  if (invocation.executionSuccessful === false) throw new Error('The tool says that its run failed.');
}

/** A suppression in the source is a person's decision. One outside it is another baseline. */
function whyNoProblem({ kind = 'fail', baselineState, suppressions }: Result): string | undefined {
  if (['pass', 'notApplicable', 'informational'].includes(kind)) return `Its kind is "${kind}".`;
  if (baselineState === 'absent') return "It is only in the tool's own baseline.";
  const isSuppressed = suppressions?.some(
    (it) => it.kind === 'inSource' && (it.status ?? 'accepted') === 'accepted',
  );
  return isSuppressed ? 'A comment suppresses it.' : undefined;
}

function toIssue(result: Result, run: Run): object {
  const words = wordsOf(result, run);
  const [location] = result.locations ?? [];
  const file = fileOf(location, run);
  if (!file)
    throw new Error(`A result names no file: ${words.message ?? words.rule ?? 'it has no message either'}`);
  const region = location?.physicalLocation?.region ?? {};
  const { startLine, startColumn, endLine, endColumn, charOffset = -1, charLength = 0 } = region;
  return {
    ...file,
    ...words,
    ...{ line: startLine, column: startColumn, endLine, endColumn },
    offsets: charOffset < 0 ? undefined : { start: charOffset, end: charOffset + charLength },
    countsCodePoints: run.columnKind === 'unicodeCodePoints',
  };
}

function wordsOf(result: Result, run: Run): Record<'rule' | 'message', string | undefined> {
  const rule = ruleOf(result, run);
  const { text, id = '', arguments: values } = result.message ?? {};
  const template = text ?? { ...run.tool?.driver?.globalMessageStrings, ...rule.messageStrings }[id]?.text;
  const fill = (all: string, at?: string): string => (at ? (values?.[Number(at)] ?? all) : all.charAt(0));
  return { rule: rule.id, message: values ? template?.replace(/\{\{|\}\}|\{(\d+)\}/g, fill) : template };
}

function ruleOf(
  { rule: reference = {}, ruleId = reference.id, ruleIndex = reference.index }: Result,
  run: Run,
): Rule {
  const rules = run.tool?.driver?.rules ?? [];
  const rule = rules[ruleIndex ?? -1] ?? rules.find(({ id }) => id === ruleId);
  return { ...rule, ...(ruleId !== undefined && { id: ruleId }) };
}

function fileOf(location: Location | undefined, run: Run): ReturnType<typeof pathsOf> | undefined {
  const artifact = location?.physicalLocation?.artifactLocation ?? {};
  const uri = uriOf(artifact.uri ? artifact : run.artifacts?.[artifact.index ?? -1]?.location, run);
  return uri ? pathsOf(uri) : undefined;
}

/** A base that the log leaves undefined, such as `%SRCROOT%`, is the folder that the tool ran in. */
function uriOf(artifact: Artifact | undefined, run: Run, depth = 0): string {
  const { uri = '', uriBaseId } = artifact ?? {};
  if (!uriBaseId || uri.startsWith('file:')) return uri;
  if (depth > 20) throw new Error(`The base "${uriBaseId}" refers to itself.`);
  return uriOf(run.originalUriBaseIds?.[uriBaseId], run, depth + 1).replace(/[^/]$/, '$&/') + uri;
}

function pathsOf(uri: string): { path: string; literalPath: string } {
  const literalPath = uri.replace(/^file:(\/\/)?/, '');
  try {
    return { path: uri.startsWith('file:') ? fileURLToPath(uri) : decodeURIComponent(uri), literalPath };
  } catch {
    return { path: literalPath, literalPath };
  }
}
