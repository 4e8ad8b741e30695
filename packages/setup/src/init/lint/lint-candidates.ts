import { basename, dirname } from 'node:path';
import { type LinterInfo } from '@betterest/kit';
import { globFor, withoutConfig, type Draft } from '../../config/draft.js';
import { objectIn } from '../../plan/json-files.js';
import { dependencyOn, type Project } from '../../project/project.js';
import { isSample } from '../../project/ratchet.js';
import { shellWords } from '../../project/shell.js';
import { LINTERS, versionIn } from '../../project/tools.js';
import type { Candidate } from '../candidate.js';
import type { OldRecord } from '../old-records.js';
import { lintedGlobs, lintUse, type LintUse } from './lint-use.js';

const FLAT_CONFIG = /^eslint\.config\.[cm]?[jt]s$/;

interface Usage {
  linter: LinterInfo;
  root: LintUse;
  packages: LintUse[];
  isRun: boolean;
}

/** A test for each linter that the project really uses, run as its scripts run it. */
export function lintCandidates(
  project: Project,
  records: OldRecord[],
): { candidates: Candidate[]; notes: string[] } {
  const usages = LINTERS.map((linter) => usageOf(linter, project)).filter(
    ({ linter, root }) => !linter.isTurnedOff?.(objectIn(root.config)),
  );
  // Where the scripts run one linter of code, the config of another is usually left over from before.
  const hasChosen = usages.some(({ linter, isRun }) => isRun && !linter.endings);
  const candidates: Candidate[] = [];
  const notes: string[] = [];
  for (const usage of usages) {
    const { linter, isRun, root, packages } = usage;
    const { title } = linter;
    const replaces = records.filter(({ tool }) => tool === linter.name);
    const isUsed = isRun || replaces.length > 0;
    if (!isUsed && !isSetUp(linter, project)) continue;
    if (!isUsed && hasChosen && !linter.endings) {
      notes.push(
        `${title} gets no test, as no script runs it. If you do use it, add ${linter.name}() to the config.`,
      );
      continue;
    }
    const draft = lintDraft(usage, project);
    candidates.push({ draft, selection: 'default', replaces });
    const lost = lostFlags(root.call ? [root] : packages);
    if (lost.length > 0)
      notes.push(`"${draft.name}" runs without these arguments of your scripts: ${shellWords(...lost)}`);
  }
  return { candidates, notes };
}

function usageOf(linter: LinterInfo, { rootPackage, workspaces, files }: Project): Usage {
  const root = lintUse(linter, rootPackage, files);
  const packages = workspaces.map((it) => lintUse(linter, it, it.files));
  return { linter, root, packages, isRun: [root, ...packages].some(({ call }) => call) };
}

function isSetUp(linter: LinterInfo, { ratchet, rootPackage, files }: Project): boolean {
  const { root, top } = ratchet;
  return (
    dependencyOn(linter.package, rootPackage.json) !== undefined ||
    files.some((path) => linter.configs.test(basename(path)) && !isSample(ratchet, path)) ||
    (top !== null && top !== root && versionIn(root, linter) !== undefined)
  );
}

function lintDraft(usage: Usage, project: Project): Draft {
  const { linter, root, packages } = usage;
  const { ratchet, generated } = project;
  const apart = packages.filter((use) => standsApart(use, root));
  const flags = root.call?.flags ?? agreedFlags(packages);
  // One oxlint finds every package's config by itself, and is much quicker than one for each.
  const isOneRun =
    linter.name === 'oxlint' && flags.length === 0 && versionIn(ratchet.root, linter) !== undefined;
  const globs = lintedGlobs(
    ratchet,
    root,
    packages.filter((use) => use.call || apart.includes(use)),
  );
  // Without an include, a linter picks its own files, but only from the config's folder down.
  const everything = globFor(
    ratchet,
    ratchet.root,
    linter.endings ? `**/*.{${linter.endings.join()}}` : '**',
  );
  const draft: Draft = {
    name: `no ${linter.title} issues`,
    builder: linter.name,
    args: linter.name !== 'eslint' && flags.length > 0 ? [{}, { flags }] : [],
    flags: linter.name === 'eslint' ? [...flags, ...lookupFlags(usage, project)] : [],
    include: globs.length > 0 || dirname(ratchet.configPath) === ratchet.root ? globs : [everything],
    exclude: generated.map((folder) => globFor(ratchet, folder)),
    perPackage: apart.length > 0 && !isOneRun,
  };
  return withoutConfig(draft, ratchet);
}

/** Whether a run from the root would not lint this package as it lints itself. */
function standsApart({ call, config }: LintUse, root: LintUse): boolean {
  if (config === undefined) return call !== undefined && !root.call;
  return call !== undefined || !root.call || FLAT_CONFIG.test(basename(config));
}

function agreedFlags(uses: LintUse[]): string[] {
  const [first = [], ...rest] = uses.flatMap(({ call }) => (call ? [call.flags] : []));
  return rest.every((flags) => flags.join('\n') === first.join('\n')) ? first : [];
}

function lostFlags(uses: LintUse[]): string[] {
  const isAgreed = agreedFlags(uses).length > 0;
  const lists = uses.flatMap(({ call }) =>
    call ? [[...call.unsupported, ...(isAgreed ? [] : call.flags)]] : [],
  );
  return [...new Map(lists.map((words) => [words.join('\n'), words])).values()].flat();
}

/** ESLint 9 must be asked to use a flat config in a folder that is no package. ESLint 10 always does. */
function lookupFlags({ linter, root, packages }: Usage, { ratchet, files }: Project): string[] {
  const known = new Set([root, ...packages].map(({ config }) => config));
  const hasNested = files.some(
    (path) => FLAT_CONFIG.test(basename(path)) && !known.has(path) && !isSample(ratchet, path),
  );
  const [major, minor = 0] = versionIn(ratchet.root, linter)?.split('.').map(Number) ?? [];
  if (root.call || !hasNested || major !== 9 || minor < 12) return [];
  return ['--flag', `${minor < 30 ? 'unstable' : 'v10'}_config_lookup_from_file`];
}
