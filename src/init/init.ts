import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { plainError } from '../shared/errors';
import { glob } from '../shared/glob';
import { packageManager } from '../shared/packages';
import { isFile, realPath } from '../shared/util';
import { assertNoLinks, changesFor, writeChanges, type Changes } from './write/apply';
import { install, installInCopy, takeOverInstall, type Installed } from './write/install';
import { childEnv, runNode, stopChildren } from './child';
import { askForTemplate, fromTemplate, stoppedTemplate } from './fresh/from-template';
import { defaultConfigs, usesPreset } from './read/old-config';
import type { Bundler, Plan, Site } from './plan';
import type { Answer } from './planner';
import { say, step } from './progress';
import { prove, type Proof } from './proof/prove';
import * as report from './report';
import { Scratch } from './proof/scratch';
import { readSite } from './read/site';

export interface InitFlags {
  dryRun: boolean;
  install: boolean;
  compare: boolean;
  bundler: Bundler;
  template?: string;
}

interface Rehearsal {
  proof: Proof;
  changes?: Changes;
  account: string;
  /** The folder that it was tried in. */
  copy?: string;
}

const CONFIG_SECONDS = 30;
const PLANNER = 'require(process.argv[1]).run(process.argv[2])';

async function makePlan(scratch: Scratch, bundler: Bundler): Promise<Plan> {
  const options = { cwd: scratch.root, env: childEnv(scratch.root), ipc: true };
  const args = ['-e', PLANNER, join(__dirname, 'planner.js'), bundler];
  const { message, hung, output } = await runNode(args, options, (seconds) => seconds > CONFIG_SECONDS);
  const answer = (message as Answer | undefined) ?? {
    error: hung
      ? `The old config hung: it was stopped after ${CONFIG_SECONDS} seconds without an answer.`
      : `Reading the old config ended the process.\n${output.trim()}`,
  };
  if ('error' in answer) throw plainError(`${scratch.unmask(answer.error)}\nNothing was changed.`);
  return answer.plan;
}

/** Takes back, in the copy, what a run that was stopped has written. */
function rollBack(root: string): void {
  for (const file of defaultConfigs(root).filter(usesPreset)) rmSync(file);
  for (const kept of glob(root, ['*.old.*', '*/*.old.*', '!package.old.json'])) {
    const file = join(root, kept.replace(/\.old(?=\.\w+$)/, ''));
    if (usesPreset(file) || (!existsSync(file) && /^webpack\.config\./.test(basename(file))))
      renameSync(join(root, kept), file);
  }
}

/** Makes the plan and tries it, all in a copy of the project. Gives what to change in the real one. */
async function rehearse(real: Site, flags: InitFlags, resumes: boolean, scratch: Scratch): Promise<Rehearsal> {
  const reset = (): Site => {
    scratch.refresh();
    if (resumes) rollBack(scratch.root);
    return readSite(scratch.root, flags.bundler);
  };
  const installOld = (): Promise<void> => installInCopy(scratch.root, 'the old packages');
  const lacksPackages = flags.install && !real.installed;
  if (resumes) rollBack(scratch.root);
  if (lacksPackages && flags.compare && !flags.dryRun) await installOld();
  const first = await makePlan(scratch, flags.bundler).catch(async (error: Error) => {
    if (!lacksPackages || (flags.compare && !flags.dryRun) || /hung/.test(error.message)) throw error;
    await installOld();
    return makePlan(scratch, flags.bundler);
  });
  say(`Found ${first.found}.`);
  // Plug'n'Play knows its packages by their place, which a copy does not have.
  const isTried = !flags.dryRun && !isFile(join(real.root, '.pnp.cjs'));
  const proof = isTried ? await prove({ ...flags, scratch, reset }, first) : { plan: first, verdicts: [] };
  if (!proof.plan) return { proof, account: report.notReproduced(proof) };
  const site = reset();
  const changes = changesFor(site, proof.plan, real.root);
  return { proof, changes, account: report.account(site, proof.plan, changes) };
}

/** Gives `work` a temporary folder, which is gone afterwards, even after Ctrl-C. */
async function withFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = realPath(mkdtempSync(join(tmpdir(), 'webpack-prefab-')));
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  const interrupt = (): never => {
    stopChildren();
    remove();
    process.exit(130);
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, interrupt);
  await work(folder).finally(remove);
}

/** A template has no old build to read or to compare with. */
function startFrom(site: Site, template: string): Rehearsal {
  const plan = fromTemplate(site, template);
  say(`Found ${plan.found}.`);
  const changes = changesFor(site, plan);
  return { proof: { plan, verdicts: [] }, changes, account: report.account(site, plan, changes) };
}

/** `built` says that the new build has worked without any package's install script. */
async function installHere(root: string, onFailure: string, { unbuilt = false, built = false } = {}): Promise<void> {
  const manager = packageManager(root);
  const run = (title: string, scripts: boolean): Promise<Installed> =>
    step(title, () => install(root, { scripts, unbuilt: scripts && unbuilt }));
  let { failure, forced } = await run(`Running ${manager} install`, true);
  if (failure !== undefined && built) {
    say(failure);
    ({ failure, forced } = await run('That failed, so installing without install scripts', false));
    if (failure === undefined)
      say(
        `Install scripts were left out. For a tool that needs one, mend the failure above, delete node_modules, and run ${manager} install.`,
      );
  }
  if (failure !== undefined)
    throw plainError(
      `${failure}\nThe install failed. To go on, mend what it reports, then run ${manager} install.\n${onFailure}`,
    );
  if (forced)
    say('Some old packages ask for other versions of their peers. Until they are gone, npm install needs --force.');
}

/** The last words, which claim no more than the verdicts do. */
function conclusion({ plan, verdicts }: Proof, flags: InitFlags, manager: string): string {
  const states = verdicts.map(({ state }) => state);
  const isNew = !plan!.moved.length && !plan!.unscripted && 'dev' in plan!.scripts;
  if (states.includes('good')) return 'The project builds.';
  if (states.includes('uncompared'))
    return isNew
      ? `The project builds.\n${nextStep(flags, manager)}`
      : 'The project builds. Nothing was compared with the old build, so look at the output yourself.';
  const script = Object.keys(plan!.scripts).find((name) => name === `${flags.bundler}:build`) ?? 'build';
  return `Nothing was built or compared. To go on, run ${flags.install ? '' : `${manager} install and `}${manager} run ${script}.`;
}

const nextStep = (flags: InitFlags, manager: string): string =>
  `Next, run: ${flags.install ? '' : `${manager} install && `}${manager} run dev`;

/** Writes what was rehearsed into the project, and installs. */
async function carryOut(
  root: string,
  flags: InitFlags,
  { proof, changes, account, copy }: Required<Rehearsal>,
): Promise<void> {
  const manager = packageManager(root);
  assertNoLinks(root, changes);
  say(report.steps(flags.dryRun ? 'It would:' : 'Steps:', proof.plan!, changes));
  if (flags.dryRun) return say(`${account}\nThis was a dry run, so nothing was changed.`);

  const wayBack = report.wayBack(root, changes);
  try {
    writeChanges(root, changes);
  } catch (error) {
    throw plainError(
      `Writing failed: ${(error as Error).message}. To go on, mend that, and run init again.\n${wayBack}`,
    );
  }
  const built = proof.verdicts.some(({ state }) => state === 'good' || state === 'uncompared');
  try {
    if (flags.install)
      await installHere(root, wayBack, { unbuilt: takeOverInstall(copy, root, proof.locks ?? []), built });
  } finally {
    say(account + report.verdicts(proof));
  }
  const broken = proof.verdicts.find(({ state }) => state === 'broken');
  if (broken)
    throw plainError(
      `The build failed. To go on, run ${manager} run ${broken.script}, and mend what it reports.\n${wayBack}`,
    );
  say(copy ? conclusion(proof, flags, manager) : nextStep(flags, manager));
}

/** The config that an earlier run has written, if there is one. */
const configOfOurs = (root: string): string | undefined =>
  [...defaultConfigs(root), ...glob(root, '*/*.old.*').map((kept) => join(root, kept.replace('.old.', '.')))].find(
    usesPreset,
  );

/** Starts a project in the working directory, or moves the one that is there over. */
export async function init(flags: InitFlags): Promise<void> {
  const site = readSite(realPath(process.cwd()), flags.bundler);
  const { root } = site;
  const done = configOfOurs(root);
  const stopped = site.declared['webpack-prefab'] ? undefined : stoppedTemplate(site);
  // package.json is written last, so a run that was stopped has left that as it was.
  const resumes =
    Boolean(done) &&
    !site.declared['webpack-prefab'] &&
    (isFile(join(root, 'package.old.json')) || !isFile(join(root, 'package.json')));
  if (done && !resumes && !stopped) {
    if (flags.install && !flags.dryRun && !site.installed && !isFile(join(root, '.pnp.cjs')))
      return installHere(root, '');
    const other = flags.bundler === 'rspack' && !basename(done).startsWith('rspack');
    const hint = other ? " To build with Rspack, import from 'webpack-prefab/rspack' in an rspack.config file." : '';
    return say(`${basename(done)} already uses webpack-prefab, so nothing was changed.${hint}`);
  }
  const template = stopped ?? (resumes ? undefined : (flags.template ?? (await askForTemplate(root))));
  if (template) return carryOut(root, flags, { ...startFrom(site, template), copy: '' } as Required<Rehearsal>);

  await withFolder(async (folder) => {
    const scratch = new Scratch(root, folder);
    const { proof, changes, account } = await rehearse(site, flags, resumes, scratch);
    if (!proof.plan || !changes) {
      say(account + report.verdicts(proof));
      throw plainError('Nothing was changed. To move all the same, and mend the rest by hand, run init --no-compare.');
    }
    // What the earlier run wrote may have been edited since.
    for (const name of changes.write.keys()) {
      if (!resumes || name === 'package.json' || !usesPreset(join(root, name))) continue;
      changes.write.delete(name);
      changes.aside.delete(name);
    }
    await carryOut(root, flags, { proof, changes, account, copy: scratch.root });
  });
}
