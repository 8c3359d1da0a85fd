import { existsSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { plainError } from '../shared/errors';
import { glob } from '../shared/glob';
import { packageManager } from '../shared/packages';
import { isFile, realPath } from '../shared/util';
import { assertNoLinks, changesFor, writeChanges, type Changes } from './write/apply';
import { install } from './write/install';
import { childEnv, runNode, stopChildren } from './child';
import { askForTemplate, fromTemplate } from './fresh/from-template';
import { defaultConfigs, usesPreset } from './read/old-config';
import type { Bundler, Plan, Site } from './plan';
import type { Answer } from './planner';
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

const { say } = report;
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
async function rehearse(
  real: Site,
  flags: InitFlags,
  resumes: boolean,
  scratch: Scratch,
): Promise<{ proof: Proof; changes?: Changes; account: string }> {
  const reset = (): Site => {
    scratch.refresh();
    if (resumes) rollBack(scratch.root);
    return readSite(scratch.root, flags.bundler);
  };
  const installOld = (): void => {
    say('Installing the old packages in a copy of the project');
    install(scratch.root, { scripts: false });
  };
  const lacksPackages = flags.install && !real.installed;
  if (resumes) rollBack(scratch.root);
  if (lacksPackages && flags.compare && !flags.dryRun) installOld();
  const first = await makePlan(scratch, flags.bundler).catch((error: Error) => {
    if (!lacksPackages || (flags.compare && !flags.dryRun) || /hung/.test(error.message)) throw error;
    installOld();
    return makePlan(scratch, flags.bundler);
  });
  say(`Found ${first.found}.`);
  // Plug'n'Play knows its packages by their place, which a copy does not have.
  const isTried = !flags.dryRun && !isFile(join(real.root, '.pnp.cjs'));
  const proof = isTried
    ? await prove({ ...flags, scratch, reset, progress: say }, first)
    : { plan: first, verdicts: [] };
  if (!proof.plan) return { proof, account: report.notReproduced(proof) };
  const site = reset();
  const changes = changesFor(site, proof.plan, real.root);
  return { proof, changes, account: report.account(site, proof.plan, changes) };
}

async function inScratch<T>(root: string, work: (scratch: Scratch) => Promise<T>): Promise<T> {
  const scratch = new Scratch(root);
  const interrupt = (): never => {
    stopChildren();
    scratch.remove();
    process.exit(130);
  };
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const signal of signals) process.once(signal, interrupt);
  try {
    return await work(scratch);
  } finally {
    for (const signal of signals) process.off(signal, interrupt);
    scratch.remove();
  }
}

/** A template has no old build to read or to compare with. */
function startFrom(site: Site, template: string): Awaited<ReturnType<typeof rehearse>> {
  const plan = fromTemplate(site, template);
  say(`Found ${plan.found}.`);
  const changes = changesFor(site, plan);
  return { proof: { plan, verdicts: [] }, changes, account: report.account(site, plan, changes) };
}

function installHere(root: string, onFailure: string): void {
  const manager = packageManager(root);
  say(`Running ${manager} install`);
  const { failure, forced } = install(root, { scripts: true });
  if (failure !== undefined)
    throw plainError(
      `${failure}\nThe install failed. To go on, mend what it reports, then run ${manager} install.\n${onFailure}`,
    );
  if (forced)
    say('Some old packages ask for other versions of their peers. Until they are gone, npm install needs --force.');
}

/** Starts a project in the working directory, or moves the one that is there over. */
export async function init(flags: InitFlags): Promise<void> {
  const site = readSite(realPath(process.cwd()), flags.bundler);
  const { root } = site;
  const manager = packageManager(root);
  const done = [
    ...defaultConfigs(root),
    ...glob(root, '*/*.old.*').map((kept) => join(root, kept.replace('.old.', '.'))),
  ].find(usesPreset);
  const resumes =
    Boolean(done) &&
    !site.declared['webpack-prefab'] &&
    (isFile(join(root, 'package.old.json')) || !isFile(join(root, 'package.json')));
  if (done && !resumes) {
    if (flags.install && !flags.dryRun && !site.installed && !isFile(join(root, '.pnp.cjs')))
      return installHere(root, '');
    const other = flags.bundler === 'rspack' && !basename(done).startsWith('rspack');
    const hint = other ? " To build with Rspack, import from 'webpack-prefab/rspack' in an rspack.config file." : '';
    return say(`${basename(done)} already uses webpack-prefab, so nothing was changed.${hint}`);
  }

  const template = resumes ? undefined : (flags.template ?? (await askForTemplate(root)));
  const { proof, changes, account } = template
    ? startFrom(site, template)
    : await inScratch(root, (scratch) => rehearse(site, flags, resumes, scratch));
  if (!proof.plan || !changes)
    return say(
      `${account}${report.verdicts(proof)}\nNothing was changed. To move all the same, and mend the rest by hand, run init --no-compare.`,
    );
  assertNoLinks(root, changes);
  // What the earlier run wrote may have been edited since.
  for (const name of changes.write.keys()) {
    if (!resumes || name === 'package.json' || !usesPreset(join(root, name))) continue;
    changes.write.delete(name);
    changes.aside.delete(name);
  }
  say(report.steps(flags.dryRun ? 'It would:' : 'Steps:', proof.plan, changes));
  if (flags.dryRun) return say(`${account}\nThis was a dry run, so nothing was changed.`);

  const wayBack = report.wayBack(root, changes);
  try {
    writeChanges(root, changes);
  } catch (error) {
    throw plainError(
      `Writing failed: ${(error as Error).message}. To go on, mend that, and run init again.\n${wayBack}`,
    );
  }
  if (flags.install) installHere(root, wayBack);
  say(account + report.verdicts(proof));
  const broken = proof.verdicts.find(({ state }) => state === 'broken');
  if (broken)
    throw plainError(
      `The build failed. To go on, run ${manager} run ${broken.script}, and mend what it reports.\n${wayBack}`,
    );
  const next = `Next, run: ${flags.install ? '' : `${manager} install && `}${manager} run dev`;
  if (template) return say(next);
  const isNew = !proof.plan.moved.length && 'dev' in proof.plan.scripts;
  if (proof.verdicts.some(({ state }) => state === 'good'))
    return say(`The project builds.${isNew ? `\n${next}` : ''}`);
  const script = Object.keys(proof.plan.scripts).find((name) => name === `${flags.bundler}:build`) ?? 'build';
  say(
    `Nothing was built or compared. To go on, run ${flags.install ? '' : `${manager} install and `}${manager} run ${script}.`,
  );
}
