// Builds each script the old way and the new way, in the scratch copy, and settles on what to do with the project.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { glob } from '../../shared/glob';
import { LOCK_FILES } from '../../shared/packages';
import { isOlder } from '../../shared/peers';
import { isFile, isInside, relativePath } from '../../shared/util';
import { changesFor, isInstalled, writeChanges } from '../write/apply';
import { installInCopy } from '../write/install';
import { say, step } from '../progress';
import type { Plan, Site } from '../plan';
import type { Scratch } from './scratch';
import { findInvocations, findNodeInvocations, flagValue, serves, watches, type Invocation } from '../read/scripts';
import { readSite } from '../read/site';
import { withScriptsStaying } from '../write/staying';
import { asOneEntry, compare, some, without } from './compare';
import { namedFiles } from './links';
import { failed, observe, TOOLS, type Observation, type Outcome } from './observe';

export interface ProofSettings {
  scratch: Scratch;
  /** Puts the scratch copy back as it was before any build. */
  reset(): Site;
  install: boolean;
  compare: boolean;
}

interface Verdict {
  script: string;
  text: string;
  /** `uncompared` builds, with nothing to hold against it. `lost` did less than the old build did, and `broken` fails with no old build to go back to. */
  state: 'good' | 'uncompared' | 'lost' | 'broken' | 'untried' | 'remark';
}

export interface Proof {
  /** Nothing where the project is best left as it is. */
  plan: Plan | undefined;
  verdicts: Verdict[];
  /** The lock files that the new build was tried with. */
  locks?: [name: string, content: Buffer][];
}

const OLDEST_WEBPACK = '5.114';
const PROGRAMS = Object.keys(TOOLS).join('|');
const isBuild = ({ program, args }: Invocation): boolean =>
  !/react|craco|wp-scripts/.test(program) || args.some((arg) => arg === 'build' || arg === 'start');

const runsOf = ({ root, json }: Site, script: string): Invocation[] =>
  [...findInvocations(json.scripts, PROGRAMS), ...findNodeInvocations(root, json.scripts)].filter(
    (run) => run.script === script && isBuild(run),
  );

const addedBuilds = ({ scripts, moved }: Plan): string[] =>
  Object.keys(scripts).filter((script) => !moved.includes(script) && /(?:^|:)build$/.test(script));

/** A build that takes in its own output has that from the build before, so only its second run shows what it makes. */
const lagsBehind = (outcome: Outcome): boolean =>
  !failed(outcome) &&
  outcome.compilations.some(({ entries }) =>
    Object.values(entries).some(({ reached }) => reached.some((file) => outcome.written.has(file))),
  );

class Prover {
  private readonly old = new Map<string, { run: Invocation; outcome: Outcome }[]>();
  private installed: string | undefined;
  locks: Proof['locks'];

  constructor(private readonly settings: ProofSettings) {}

  /** Runs a list of builds, those that are alike only once. */
  private runner(
    site: Site,
    way: 'the old way' | 'the new way' | 'on its old config',
  ): (run: Invocation) => Promise<Outcome> {
    const done = new Map<string, Outcome>();
    const readsScript = site.find(/npm_lifecycle_event/);
    return async (run) => {
      const key = JSON.stringify([run.program, run.args, run.variables, readsScript && run.script]);
      const once = (): Promise<Outcome> => observe(this.settings.scratch, site, run, way !== 'the new way');
      const build = (): Promise<Outcome> =>
        once().then((first) => (way === 'the old way' && lagsBehind(first) ? once() : first));
      if (!done.has(key)) done.set(key, await step(`Building "${run.script}" ${way}`, build));
      return done.get(key)!;
    };
  }

  async buildOld(plan: Plan): Promise<void> {
    const { moved, oldPackages, unscripted } = plan;
    const site = this.settings.reset();
    if (oldPackages && this.settings.install) {
      const json = { ...site.json, devDependencies: { ...site.json.devDependencies, ...oldPackages } };
      writeFileSync(join(site.root, 'package.json'), JSON.stringify(json));
      await installInCopy(site.root, 'what the old build needs');
    }
    const build = this.runner(site, 'the old way');
    for (const script of moved) {
      this.old.set(script, []);
      for (const run of runsOf(site, script)) this.old.get(script)!.push({ run, outcome: await build(run) });
    }
    for (const script of unscripted ? addedBuilds(plan) : [])
      this.old.set(script, [{ run: unscripted!, outcome: await build(unscripted!) }]);
  }

  /** Carries a plan out in the copy. Gives the site, or why nothing can be built there. */
  private async prepare(plan: Plan): Promise<Site | string> {
    const before = this.settings.reset();
    const changes = changesFor(before, plan);
    writeChanges(before.root, changes);
    const wanted = JSON.stringify(changes.packages);
    if (this.settings.install && this.installed !== wanted) {
      await installInCopy(before.root, 'the new packages');
      this.locks = glob(before.root, Object.keys(LOCK_FILES)).map((name) => [
        name,
        readFileSync(join(before.root, name)),
      ]);
      this.installed = wanted;
    }
    return this.settings.install || isInstalled(before, changes)
      ? readSite(before.root, before.bundler)
      : 'the new packages are not installed';
  }

  private async judge(
    site: Site,
    plan: Plan,
    old: Outcome | undefined,
    now: Outcome,
    run: Invocation,
  ): Promise<Omit<Verdict, 'script'>> {
    const comparable = old && !failed(old);
    if (failed(now) && failed(old) && now.failure === old.failure)
      return { state: 'untried', text: `nothing was compared, since both builds fail in the same way: ${old.failure}` };
    const before = failed(old) ? `. The old build fails too: ${old.failure}` : '';
    if (failed(now))
      return { state: comparable ? 'lost' : 'broken', text: `the new build fails: ${now.failure}${before}` };
    const stale = now.compilations.find(
      ({ version = '4' }) => site.bundler === 'webpack' && isOlder(version, OLDEST_WEBPACK),
    );
    if (stale)
      return {
        state: comparable ? 'lost' : 'broken',
        text: `the new build ran on webpack ${stale.version ?? 4}, to which something holds it. Lift that override`,
      };
    if (!comparable)
      return {
        state: 'uncompared',
        text: `builds${old ? `. Nothing was compared, since the old build cannot run: ${old.failure}` : ''}`,
      };
    const named = new Set(namedFiles(site, old).keys());
    const comparing = (side: Observation): Observation =>
      without(plan.regroupsEntries ? asOneEntry(side) : side, plan.incidental);
    const { lost, changed } = await compare({
      root: site.root,
      old: comparing(old),
      now: comparing(now),
      served: serves(run),
      develops: watches(run) && flagValue(run, '--mode') !== 'production',
      renames: Boolean(plan.renames),
      named,
      declared: { ...site.json.peerDependencies, ...site.declared },
    });
    if (lost.length) return { state: 'lost', text: lost.slice(0, 4).join('; ') };
    return { state: 'good', text: changed.length ? `the same, but ${changed.join('; ')}` : 'the same' };
  }

  async tryPlan(plan: Plan): Promise<Verdict[]> {
    const site = await this.prepare(plan);
    const scripts = [...plan.moved, ...addedBuilds(plan)];
    if (typeof site === 'string')
      return scripts.map((script) => ({ script, state: 'untried', text: `nothing was compared, since ${site}` }));
    const build = this.runner(site, 'the new way');
    const verdicts: Verdict[] = [];
    const seen: [string, Observation][] = [];
    for (const script of scripts) {
      for (const [index, run] of runsOf(site, script).entries()) {
        const old = this.old.get(script)?.[index]?.outcome;
        if (failed(old) && (old.hung || run.own?.text.includes('-middleware'))) {
          verdicts.push({
            script,
            state: 'untried',
            text: `nothing was compared, since the old build cannot run: ${old.failure}`,
          });
          continue;
        }
        const now = await build(run);
        verdicts.push({ script, ...(await this.judge(site, plan, old, now, run)) });
        if (!failed(now) && !serves(run)) seen.push([script, now]);
      }
    }
    return [...verdicts, ...missingNamed(site, seen)];
  }

  /** The scripts that ran before, and fail on their old config among the new packages. */
  async cannotStay(plan: Plan, scripts: string[]): Promise<Verdict[]> {
    const site = (await this.prepare(plan)) as Site;
    const build = this.runner(site, 'on its old config');
    const verdicts: Verdict[] = [];
    for (const run of scripts.flatMap((script) => runsOf(site, script))) {
      const outcome = run.own ? { failure: 'it imports the config that the other scripts share' } : await build(run);
      if (failed(outcome))
        verdicts.push({
          script: run.script,
          state: 'lost',
          text: `it cannot stay on its old config while the others move: ${outcome.failure}`,
        });
    }
    return verdicts;
  }
}

/** Says which files of the output folder are named by package.json or an extension's manifest, and are not there after any build. */
function missingNamed(site: Site, seen: [string, Observation][]): Verdict[] {
  const missing = new Map<string, string[]>();
  for (const [, now] of seen)
    for (const [file, by] of namedFiles(site, now)) {
      const inOutput = now.compilations.some(({ outDir }) => isInside(outDir, file));
      const isBuilt = seen.some(([, { present }]) => present.has(file)) || isFile(file);
      if (inOutput && !isBuilt)
        missing.set(relativePath(site.root, by), [
          ...new Set([...(missing.get(relativePath(site.root, by)) ?? []), relativePath(site.root, file)]),
        ]);
    }
  return [...missing].map(([script, files]) => ({
    script,
    state: 'remark',
    text: `names ${some(files)}, which none of these builds writes`,
  }));
}

export async function prove(settings: ProofSettings, first: Plan): Promise<Proof> {
  const prover = new Prover(settings);
  if (settings.compare) await prover.buildOld(first);
  const faults = (all: Verdict[]): number => all.filter(({ state }) => state === 'lost' || state === 'broken').length;
  let [plan, verdicts] = [first, await prover.tryPlan(first)];
  if (faults(verdicts) && first.fallback && settings.compare) {
    say(`Trying again with the old rules and plugins kept, since ${verdicts.find((each) => faults([each]))!.text}`);
    const again = await prover.tryPlan(first.fallback);
    if (faults(again) < faults(verdicts)) [plan, verdicts] = [first.fallback, again];
  }

  const staying = [...new Set(verdicts.filter(({ state }) => state === 'lost').map(({ script }) => script))];
  if (settings.compare && plan.moved.length && verdicts.some(({ state }) => state === 'broken'))
    return { plan: undefined, verdicts };
  if (!staying.length) return { plan, verdicts, locks: prover.locks };
  if (plan.moved.every((script) => staying.includes(script))) return { plan: undefined, verdicts };
  const mixed = withScriptsStaying(settings.reset(), plan, staying);
  const stuck = await prover.cannotStay(mixed, staying);
  return { plan: stuck.length ? undefined : mixed, verdicts: [...verdicts, ...stuck], locks: prover.locks };
}
