import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { plainError } from '../../shared/errors';
import { packageManager } from '../../shared/packages';
import { realPath, relativePath } from '../../shared/util';
import { build, changesFor, install, isInstalled, writeChanges, type Changes } from './apply';
import { fromEncore } from './from-encore';
import { fromNothing } from './from-nothing';
import { fromReactScripts } from './from-react-scripts';
import { fromWebpack } from './from-webpack';
import { defaultConfigs } from './old-config';
import { packagesThatCanGo } from './packages';
import type { Bundler, Plan, Site } from './plan';
import { readSite } from './site';

export interface InitFlags {
  dryRun: boolean;
  install: boolean;
  bundler: Bundler;
}

const say = (text: string): void => void process.stdout.write(`${text}\n`);
const section = (title: string, lines: Iterable<string>): string =>
  [...lines].length ? `\n${title}\n${[...lines].map((line) => `  ${line}\n`).join('')}` : '';

function changeLines({ root }: Site, plan: Plan, { aside, write, packages }: Changes): string[] {
  const name = (file: string): string => relativePath(root, file);
  return [
    ...[...aside].map(([file, kept]) => `keep ${name(file)} as ${name(kept)}`),
    ...[...write.keys()].map((file) => `write ${name(file)}`),
    ...Object.entries(plan.scripts).map(([script, command]) => `set the script "${script}" to: ${command}`),
    ...Object.entries(packages).map(([dependency, range]) => `depend on ${dependency}@${range}`),
  ];
}

function account(site: Site, plan: Plan, { aside }: Changes, forced: boolean): string {
  const manager = packageManager(site.root);
  const unneeded = packagesThatCanGo(site, plan);
  const files = [
    ...new Set([
      ...plan.retired.filter((file) => !aside.has(`${site.root}/${file}`)),
      ...[...aside.values()].map((file) => basename(file)),
    ]),
  ];
  return [
    section('Carried over:', plan.account.carried),
    section('The preset now does:', plan.account.replaced),
    section('Not moved:', plan.account.left),
    section('These can go, once you are content:', [
      ...(unneeded.length ? [`${manager} ${manager === 'npm' ? 'uninstall' : 'remove'} ${unneeded.join(' ')}`] : []),
      ...(files.length ? [files.join(' ')] : []),
    ]),
    forced
      ? '\nSome old packages ask for other versions of their peers. Until they are gone, npm install needs --force.\n'
      : '',
  ].join('');
}

function wayBack({ root }: Site, { aside, write }: Changes): string {
  const name = (file: string): string => relativePath(root, file);
  const added = [...write.keys()].filter((file) => !aside.has(file)).map(name);
  const steps = [
    ...(added.length ? [`delete ${added.join(' and ')}`] : []),
    ...[...aside].map(([file, kept]) => `rename ${name(kept)} to ${name(file)}`),
  ];
  return `To go back, ${steps.join(', ')}, and run ${packageManager(root)} install.`;
}

/** Starts a project in the working directory, or moves the one that is there over. */
export async function init(flags: InitFlags): Promise<void> {
  const site = readSite(realPath(process.cwd()), flags.bundler);
  const done = defaultConfigs(site.root).find((file) =>
    /['"]webpack-prefab(?:\/rspack)?['"]/.test(readFileSync(file, 'utf8')),
  );
  if (done) {
    const other = flags.bundler === 'rspack' && !basename(done).startsWith('rspack');
    const hint = other ? " To build with Rspack, import from 'webpack-prefab/rspack' in an rspack.config file." : '';
    return say(`${basename(done)} already uses webpack-prefab, so nothing was changed.${hint}`);
  }

  let plan: Plan;
  try {
    // An app that still starts with react-scripts may have a webpack config for something else.
    const stillReactScripts = /react-scripts|craco|rewired/.test(site.json.scripts?.build ?? '');
    plan =
      (stillReactScripts ? fromReactScripts(site) : undefined) ??
      (await fromEncore(site)) ??
      (await fromWebpack(site)) ??
      fromReactScripts(site) ??
      fromNothing(site);
  } catch (error) {
    throw plainError(`${(error as Error).message}\nNothing was changed.`);
  }
  const changes = changesFor(site, plan);
  say(`Found ${plan.found}.\n${section(flags.dryRun ? 'It would:' : 'Steps:', changeLines(site, plan, changes))}`);
  say(`${basename(changes.configFile)}:\n\n${plan.config}`);
  if (flags.dryRun) return say(`${account(site, plan, changes, false)}\nThis was a dry run, so nothing was changed.`);

  const manager = packageManager(site.root);
  const fail = (what: string, next: string): never => {
    throw plainError(`${what} To go on, ${next}.\n${wayBack(site, changes)}`);
  };
  try {
    writeChanges(changes);
  } catch (error) {
    fail(`Writing failed: ${(error as Error).message}.`, 'go back, mend that, and run init again');
  }
  const { failed, forced } = flags.install ? install(site.root) : { failed: undefined, forced: false };
  const tried = !failed && (flags.install || isInstalled(site, changes));
  const built = tried && build(site, plan);
  say(account(site, plan, changes, forced));
  const script =
    Object.keys(plan.scripts).find((name) => name.endsWith(':build') && name.startsWith(site.bundler)) ?? 'build';
  const buildAgain = `${manager} run ${script}`;
  if (failed) fail('The install failed.', `mend what it reports, then run ${failed} and ${buildAgain}`);
  if (tried && !built) fail('The build failed.', `mend what it reports, then run ${buildAgain}`);
  say(
    built
      ? 'The project builds.'
      : `Nothing was installed or built. To go on, run ${manager} install and ${buildAgain}.`,
  );
}
