import { dirname } from 'node:path';
import { absolutePath, relativePath, toFailure, tryStat, type Failure } from '@betterest/kit';
import { optionsThatBite, strictnessFlagsOff, type StrictnessFlag } from '@betterest/typescript';
import { manifestIn, type Project } from '../../project/project.js';
import { commandsOf } from '../../project/scripts.js';
import type { Candidate } from '../candidate.js';
import type { OldRecord } from '../old-records.js';
import { isJavaScript, isTypeScript, programsOf, type Program } from './programs.js';
import { checkOf, findTypeChecks, SOURCE, type TypeCheck } from './type-checks.js';
import { nameOf, typeDraft, type Layout } from './type-draft.js';
import { isCheckedInCi, scriptedChecks, TSCONFIG } from './type-scripts.js';

export interface TypeCandidates {
  candidates: Candidate[];
  failures: { name: string; failure: Failure }[];
  /** Flags that are off, but that would each have cost another check. */
  unmeasured: string[];
}

interface Step {
  name: string;
  flags: StrictnessFlag[];
}

const STRICT_FAMILY = /^(strict|noImplicitAny$|noImplicitThis$|useUnknownInCatchVariables$)/;
/** These change types, so each is a project of its own. The rest only add errors, and share a check. */
const SEPARATE = ['noUncheckedIndexedAccess', 'exactOptionalPropertyTypes'];
// In bytes of source, not seconds, so that every machine offers the same tests.
const SMALL_PROJECT = 200_000;

/** Each candidate costs a full type check, so only a small project gets more than the next step. */
export async function typeCandidates(project: Project, records: OldRecord[]): Promise<TypeCandidates> {
  const checks = await findTypeChecks(project);
  const baselines = new Map<TypeCheck, OldRecord[]>();
  for (const record of records.filter(({ tool }) => tool === 'typescript')) {
    const check = checkOfBaseline(record, checks, project);
    if (!checks.includes(check)) checks.push(check);
    baselines.set(check, [...(baselines.get(check) ?? []), record]);
  }
  const layout: Layout = { project, checks, broken: [] };
  const found: TypeCandidates = { candidates: [], failures: [], unmeasured: [] };
  const most = isSmall(layout) ? Infinity : 1;
  for (const check of checks) {
    const off = await flagsOff(check, layout, found.failures);
    if (!off) continue;
    const replaces = baselines.get(check) ?? [];
    const stricter = withJavaScript(
      toSteps(off.filter((flag) => !isScripted(flag, check))),
      check,
      await programsOf(check),
    );
    const asItIs = replaces.length > 0 || stricter.length === 0;
    const steps = [...(asItIs ? [{ name: 'no type errors', flags: [] }] : []), ...stricter];
    found.unmeasured.push(...steps.slice(most).flatMap(({ flags }) => flags.map(({ flag }) => flag)));
    const [first, ...later] = steps.slice(0, most).map((step) => candidateFor(step, check, layout));
    // Each chosen test costs a check on every run.
    if (first)
      found.candidates.push(
        { ...coveringOwnCheck(first, check, project), selection: 'default', replaces },
        ...later,
      );
  }
  return { ...found, unmeasured: [...new Set(found.unmeasured)] };
}

function candidateFor({ name, flags }: Step, check: TypeCheck, layout: Layout): Candidate {
  const options = optionsThatBite(flags);
  return {
    draft: typeDraft(name, check, options, layout),
    selection: 'optional',
    flags: Object.keys(options),
    check,
    ...(flags.length > 0 && { plainArgs: typeDraft(name, check, {}, layout).args }),
  };
}

/** A flag that changes types can let through what the project's own compiler refuses. */
function coveringOwnCheck(candidate: Candidate, check: TypeCheck, project: Project): Candidate {
  const { draft, flags = [] } = candidate;
  const changesTypes = flags.some((flag) => STRICT_FAMILY.test(flag) || SEPARATE.includes(flag));
  if (!changesTypes || isCheckedInCi(check, project)) return candidate;
  return { ...candidate, draft: { ...draft, alsoWithout: flags } };
}

/** Where all the code is JavaScript, no flag does anything until `checkJs` is on. */
function withJavaScript(steps: Step[], { options, checker }: TypeCheck, programs: Program[]): Step[] {
  const isUnchecked = programs.some((it) => !it.options.checkJs && it.fileNames.some(isJavaScript));
  if (options.checkJs || !isUnchecked) return steps;
  const step: Step = { name: 'checked JavaScript', flags: [{ flag: 'checkJs', options: { checkJs: true } }] };
  const hasTypes = checker !== 'typescript' || programs.some(({ fileNames }) => fileNames.some(isTypeScript));
  return hasTypes ? [...steps.slice(0, 1), step, ...steps.slice(1)] : [step];
}

/** A baseline is of whatever `tsc` command is piped into it, which a package script usually shows. */
function checkOfBaseline({ folder }: OldRecord, checks: TypeCheck[], project: Project): TypeCheck {
  const json = manifestIn(folder);
  const all = commandsOf(json);
  const commands = all.filter((_, index) => all[index + 1]?.words[0] === 'tsc-baseline');
  const [piped = { tsconfig: TSCONFIG, options: {} }] = scriptedChecks({ folder, json, commands, files: [] });
  const tsconfig = absolutePath(folder, piped.tsconfig);
  const same = checks.find((check) => check.tsconfig === tsconfig || check.packages?.includes(folder));
  return same
    ? Object.assign(same, { options: { ...same.options, ...piped.options } })
    : checkOf(project, tsconfig, piped.options);
}

/** Those that any of the check's tsconfigs leaves off. Null when none of them can be read. */
async function flagsOff(
  check: TypeCheck,
  layout: Layout,
  failures: TypeCandidates['failures'],
): Promise<StrictnessFlag[] | null> {
  const { root, configPath } = layout.project.ratchet;
  const { tsconfig, packages } = check;
  const lists: StrictnessFlag[][] = [];
  const failed: TypeCandidates['failures'] = [];
  for (const folder of packages ?? [dirname(configPath)]) {
    try {
      lists.push(await strictnessFlagsOff(packages && tsconfig === TSCONFIG ? undefined : tsconfig, folder));
    } catch (error) {
      const name = packages
        ? `stricter types in ${relativePath(root, folder) || '.'}`
        : nameOf('stricter types', check, layout);
      failed.push({ name, failure: toFailure(error) });
      if (packages) layout.broken.push(folder);
    }
  }
  // When every package fails, they mostly do so for one cause.
  failures.push(...(lists.length > 0 ? failed : failed.slice(0, 1)));
  return lists.length > 0 ? lists.flat() : null;
}

/** Whether the project's script turns this flag on already. */
function isScripted({ flag, refused }: StrictnessFlag, { options }: TypeCheck): boolean {
  return Boolean(options[flag] ?? (options.strict && STRICT_FAMILY.test(flag) && !refused));
}

function toSteps(off: StrictnessFlag[]): Step[] {
  const family = off.filter(({ flag }) => STRICT_FAMILY.test(flag));
  return [
    { name: 'strict types', flags: family },
    ...SEPARATE.map((name) => ({ name, flags: off.filter(({ flag }) => flag === name) })),
    {
      name: 'stricter checks',
      flags: off.filter((it) => !family.includes(it) && !SEPARATE.includes(it.flag)),
    },
  ].filter(({ flags }) => flags.length > 0);
}

function isSmall({ project, checks: [check, ...others] }: Layout): boolean {
  if (others.length > 0 || check?.checker !== 'typescript' || check.packages) return false;
  const sizes = project.files.filter((path) => SOURCE.test(path)).map((path) => tryStat(path)?.size ?? 0);
  return sizes.reduce((sum, size) => sum + size, 0) < SMALL_PROJECT;
}
