import { relativePath } from '../../shared/util';
import { Evaluator } from '../read/evaluate';
import { groupRuns, readRuns, type Group } from '../read/groups';
import { moveGroup, type Moved } from './move-group';
import { asideName, defaultConfigs } from '../read/old-config';
import { packagesFor } from '../write/packages';
import { Account, addAccount, type Plan, type Site } from '../plan';
import {
  findInvocations,
  findNodeInvocations,
  imagined,
  rewriteScripts,
  scriptsOf,
  serves,
  type Invocation,
} from '../read/scripts';

export const WEBPACK_COMMANDS = 'webpack(?:-cli|-dev-server)?';

/** A program that starts the dev server was written for the version that is there. */
function heldPackages({ root, declared }: Site, invocations: Invocation[], { left }: Account): string[] {
  const servers = invocations.filter(({ own }) => own?.text.includes('webpack-dev-server'));
  const alsoByCommand = invocations.some((old) => !old.own && serves(old));
  for (const { script, own } of alsoByCommand ? servers : [])
    left.add(
      `The options that ${relativePath(root, own!.file)} gives the dev server in the script "${script}". The server is upgraded, so check them.`,
    );
  return servers.length && !alsoByCommand ? ['webpack-dev-server', 'webpack-cli'].filter((name) => declared[name]) : [];
}

async function planFor(
  site: Site,
  groups: Group[],
  invocations: Invocation[],
  left: Set<string>,
  cautious: boolean,
): Promise<Plan> {
  const name = (file: string): string => relativePath(site.root, file);
  const setAside = [...defaultConfigs(site.root), ...groups.map(({ target }) => target)];
  const moved = (file: string): string => (setAside.includes(file) ? asideName(file) : file);
  const results: Moved[] = [];
  for (const group of groups) results.push(await moveGroup({ site, group, moved, cautious }));

  const account = new Account();
  for (const each of [...results.map((result) => result.account), { ...account, left }]) addAccount(account, each);
  const rewrites = new Map(results.flatMap((result) => [...result.rewrites]));
  const texts = results.map(({ text }) => text).join('\n');
  const someStay = invocations.some((old) => !rewrites.has(old));
  return {
    found: `a webpack config: ${groups.flatMap(({ files }) => files.map(name)).join(', ')}`,
    configs: Object.fromEntries(groups.map(({ target }, index) => [name(target), results[index]!.text])),
    scripts: rewriteScripts(site.json.scripts, [...rewrites.keys()], {
      bundler: site.bundler,
      left: account.left,
      rewriteOf: (old) => rewrites.get(old)!,
    }),
    packages: packagesFor(site, new Set(results.flatMap(({ used }) => [...used])), texts),
    held: heldPackages(site, invocations, account),
    retired: results[0]!.joined
      .filter((file) => !results.slice(1).some(({ joined }) => joined.includes(file)))
      .map(name)
      .filter((file) => !texts.includes(file.replace(/\.\w+$/, "'"))),
    keepsOldBuild: someStay,
    moved: scriptsOf([...rewrites.keys()]),
    unscripted: invocations.find(({ start }) => start < 0),
    renames: results.some(({ renames }) => renames),
    account,
  };
}

/** Nothing where the project does not use webpack. */
export async function fromWebpack(site: Site): Promise<Plan | undefined> {
  const { root, json } = site;
  const invocations = [...findInvocations(json.scripts, WEBPACK_COMMANDS), ...findNodeInvocations(root, json.scripts)];
  if (!invocations.length && !defaultConfigs(root).length) return undefined;
  if (!invocations.length) invocations.push(imagined('build', 'webpack', '--mode', 'production'));
  const left = new Set<string>();
  const groups = groupRuns(site, await readRuns(site, new Evaluator(site), invocations, left));
  const attempt = (cautious: boolean): Promise<Plan> => planFor(site, groups, invocations, left, cautious);
  // A config that cannot be taken apart may still be merged whole.
  const plan = await attempt(false).catch(() => undefined);
  return plan ? { ...plan, fallback: await attempt(true).catch(() => undefined) } : attempt(true);
}
