import { absolutePath, isFile, relativePath } from '@betterest/kit';
import { isInteractive, oneLine, painterFor } from '@betterest/reporters';
import {
  agentsNamed,
  checkOffers,
  detectProject,
  installCommand,
  locateRatchet,
  makeNxGraph,
  openOffers,
  planInit,
  proposeTests,
  surveyProject,
} from '@betterest/setup';
import type { MeasuredCandidate, Offer, Project, Setup } from '@betterest/setup';
import type { Args } from '../command.js';
import { settingsFrom } from '../flags.js';
import { runOnce } from '../reporting.js';
import { carryOut, measuring, pathsFrom, say } from './carry-out.js';
import { projectLine, surveyLines } from './survey-lines.js';

const OFFERS: Record<Offer, string> = {
  hook: 'a pre-commit hook',
  ci: 'a CI job',
  automerge: 'the merge driver',
};
const CANCELLED = 130;

/** Look, measure, ask, plan; then show the plan or apply it. */
export async function runInit(args: Args): Promise<number> {
  const ratchet = locateRatchet(pathsFrom(args), { perPackage: true });
  const asked = (Object.keys(OFFERS) as Offer[]).filter((offer) => args.has(offer));
  checkOffers(asked, ratchet);
  const agents = agentsNamed(args.values('agent'));
  const hasAsked = asked.length + agents.length > 0;
  const project = await detectProject(
    ratchet,
    args.values('exclude').map((path) => absolutePath(args.cwd, path)),
  );
  if (ratchet.hasConfig)
    say(args, [`${oneLine(relativePath(args.cwd, ratchet.configPath))} exists, and stays as it is.`]);
  const candidates = ratchet.hasConfig ? [] : await survey(project, args);
  const asks = !args.has('yes') && canAsk();
  const answers = asks
    ? await (await import('./prompts.js')).askForChoices(candidates, hasAsked ? [] : openOffers(project))
    : { tests: candidates.filter(({ selection }) => selection !== 'optional'), offers: [] };
  if (!answers) return CANCELLED;

  const choices = {
    tests: answers.tests,
    offers: [...asked, ...answers.offers],
    agents,
    isEndingFree: !args.has('config'),
    lint: candidates.find(({ draft }) => draft.builder === 'eslint')?.draft,
  };
  const setup = await measuring(args, (options) => planInit(project, choices, options));
  await carryOut(setup, args);
  const exitCode = ratchet.hasConfig && !isFile(ratchet.resultsPath) ? await recordExisting(args) : 0;
  const isUnasked = !asks && !hasAsked;
  say(args, closingLines(project, setup, isUnasked ? openOffers(project) : [], args.has('dry-run')));
  return exitCode;
}

async function survey(project: Project, args: Args): Promise<MeasuredCandidate[]> {
  const proposal = await proposeTests(project);
  say(args, [projectLine(project, proposal.tools)]);
  if (!args.has('dry-run')) await makeNxGraph(project);
  const found = await measuring(args, (options) =>
    surveyProject(
      project,
      proposal,
      isInteractive(process.stdout) ? options : { ...options, onProgress: logOfProgress(args) },
    ),
  );
  say(args, surveyLines(found, painterFor(process.stdout)));
  return found.candidates;
}

/** Without a terminal, one line as each test starts. */
function logOfProgress(args: Args): (progress: { tests: string[] }) => void {
  const started = new Set<string>();
  return ({ tests }) => {
    const fresh = tests.filter((name) => !started.has(name));
    for (const name of fresh) started.add(name);
    if (fresh.length > 0) say(args, [`Measuring ${oneLine(fresh.join(', '))}…`]);
  };
}

function canAsk(): boolean {
  return process.stdin.isTTY && isInteractive(process.stdout) && process.env.CI !== 'true';
}

async function recordExisting(args: Args): Promise<number> {
  if (args.has('dry-run')) {
    say(args, ["Would record the config's tests."]);
    return 0;
  }
  const settings = settingsFrom(args, { cacheByDefault: false });
  return runOnce(args, settings, { mode: 'start' });
}

/** The last of them is the one thing to do next. */
function closingLines(project: Project, { plan }: Setup, offers: Offer[], isDry: boolean): string[] {
  const install = installCommand(project);
  const commit = 'commit these files. From then on, `betterer` fails on a new issue and locks in each fix.';
  const lines = [
    offers.length > 0 &&
      `Also on offer: ${offers.map((offer) => `${OFFERS[offer]} (--${offer})`).join(', ')}.`,
    isDry && 'This was a dry run: nothing was written.',
    install !== null
      ? `Next: betterest is not a dependency yet. Install it${isDry ? '' : ', and commit it with these files'}:\n  ${oneLine(install)}`
      : plan.changes.length > 0 && `Next: ${isDry ? 'run this again without --dry-run.' : commit}`,
  ].filter((line) => line !== false);
  return lines.length > 0 ? ['', ...lines] : [];
}
