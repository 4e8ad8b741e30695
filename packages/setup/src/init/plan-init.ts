import { RatchetError, tryGit } from '@betterest/kit';
import { isObject } from '@betterest/results';
import type { MeasureOptions } from '../config/measure-drafts.js';
import type { Setup } from '../config/record.js';
import { planAgents, type AgentName } from '../offers/agent.js';
import { planCiJob } from '../offers/ci-job.js';
import { planHook } from '../offers/hook.js';
import { planMergeDriver } from '../offers/merge-driver.js';
import { setJson } from '../plan/json-files.js';
import { planOf, type Plan } from '../plan/plan.js';
import { editedFile, readerAfter, readIfPresent, type Reader } from '../plan/text-files.js';
import type { Project } from '../project/project.js';
import { pathFlags, type Ratchet } from '../project/ratchet.js';
import { shellWords } from '../project/shell.js';
import { planConfig, type ConfigChoices } from './plan-config.js';
import type { MeasuredCandidate } from './candidate.js';

export type Offer = 'hook' | 'ci' | 'automerge';

export interface InitChoices extends ConfigChoices {
  /** None when the project has a config. */
  tests: MeasuredCandidate[];
  offers: Offer[];
  agents: AgentName[];
}

const PLANNERS = {
  hook: planHook,
  ci: planCiJob,
  automerge: (project: Project, top: string) => planMergeDriver(project.ratchet, top),
};

export async function planInit(
  detected: Project,
  choices: InitChoices,
  options: MeasureOptions,
): Promise<Setup> {
  const drafts = choices.tests.map(({ draft }) => draft);
  const config = detected.ratchet.hasConfig
    ? null
    : await planConfig(drafts, detected.ratchet, choices, options);
  const project = { ...detected, ratchet: config?.ratchet ?? detected.ratchet };
  const script = planScript(project);
  const offers = choices.offers.map((offer) => planOffer(offer, project, readerAfter(script.changes)));
  return {
    ratchet: project.ratchet,
    plan: planOf(config?.plan, script, ...offers, planAgents(choices.agents, project)),
    tests: choices.tests,
  };
}

/** The offers that would change something. */
export function openOffers(project: Project): Offer[] {
  const hasGit = tryGit(project.ratchet.root, ['rev-parse', '--git-dir']) !== null;
  const offers = hasGit ? (Object.keys(PLANNERS) as Offer[]) : [];
  return offers.filter((offer) => planOffer(offer, project, readIfPresent).changes.length > 0);
}

export function checkOffers(offers: Offer[], { root, top }: Ratchet): void {
  const offer = offers.find((it) => it !== 'ci');
  if (top || !offer) return;
  throw new RatchetError('GIT_MISSING', `--${offer} needs a git repository, and ${root} is not in one.`, {
    hint: 'Run `git init` first, or leave the flag out.',
  });
}

function planOffer(offer: Offer, project: Project, read: Reader): Plan {
  return PLANNERS[offer](project, project.ratchet.top ?? project.ratchet.root, read);
}

function planScript({ manifest, ratchet }: Project): Plan {
  if (!manifest) return planOf('There is no package.json here, so no script was added.');
  const { source, json } = manifest;
  const scripts = isObject(json.scripts) ? json.scripts : {};
  const command = shellWords('betterer', ...pathFlags(ratchet, ratchet.root));
  if (Object.values(scripts).includes(command)) return planOf();
  if (Object.hasOwn(scripts, 'betterer'))
    return planOf(
      !ratchet.hasConfig &&
        `package.json has a "betterer" script already. This ratchet runs with: ${command}`,
    );
  return planOf(editedFile(source, setJson(source.text, ['scripts', 'betterer'], command)));
}
