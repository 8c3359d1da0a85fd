// What `init` prints.

import { join } from 'node:path';
import { packageManager } from '../shared/packages';
import { isFile } from '../shared/util';
import type { Changes } from './write/apply';
import { packagesThatCanGo } from './write/packages';
import type { Plan, Site } from './plan';
import type { Proof } from './proof/prove';

const section = (title: string, lines: Iterable<string>): string =>
  [...lines].length ? `\n${title}\n${[...lines].map((line) => `  ${line}\n`).join('')}` : '';

export function steps(title: string, plan: Plan, { aside, write, scripts, packages }: Changes): string {
  const lines = [
    ...[...aside].map(([file, kept]) => `keep ${file} as ${kept}`),
    ...[...write.keys()].map((file) => `write ${file}`),
    ...Object.entries(scripts).map(([script, command]) => `set the script "${script}" to: ${command}`),
    ...Object.entries(packages).map(([dependency, range]) => `depend on ${dependency}@${range}`),
  ];
  return [section(title, lines), ...Object.entries(plan.configs).map(([name, text]) => `${name}:\n\n${text}`)].join(
    '\n',
  );
}

/** `site` is the project as it was. */
export function account(site: Site, plan: Plan, { aside }: Changes): string {
  const manager = packageManager(site.root);
  const unneeded = plan.keepsOldBuild ? [] : packagesThatCanGo(site, plan);
  const isRead = (file: string): boolean =>
    Object.values({ ...plan.configs, ...plan.edited }).some((text) => text.includes(file.replace(/\.\w+$/, '')));
  const files = plan.keepsOldBuild
    ? []
    : [...plan.retired.filter((file) => !aside.has(file)), ...aside.values()].filter((file) => !isRead(file));
  return [
    section('Carried over:', plan.account.carried),
    section('The preset now does:', plan.account.replaced),
    section('Not moved:', plan.account.left),
    section('These can go, once you are content:', [
      ...(unneeded.length ? [`${manager} ${manager === 'npm' ? 'uninstall' : 'remove'} ${unneeded.join(' ')}`] : []),
      ...(files.length ? [files.join(' ')] : []),
    ]),
  ].join('');
}

/** A line for each script. */
export function verdicts({ plan, verdicts: all }: Proof): string {
  const stays = ({ state }: Proof['verdicts'][number]): string =>
    plan && state === 'lost' ? 'stays on its old config, since ' : '';
  return section('The scripts:', new Set(all.map((each) => `${each.script}: ${stays(each)}${each.text}`)));
}

export function notReproduced({ verdicts: all }: Proof): string {
  const scripts = new Set(
    all
      .filter(({ state }) => state === 'lost')
      .map(({ script }) => `The script "${script}", which stays on its old config.`),
  );
  return section('Not moved:', scripts);
}

export function wayBack(root: string, { aside, write }: Changes): string {
  const unkept = [...write.keys()].filter((file) => !aside.has(file));
  const edited = unkept.filter((file) => isFile(join(root, file)));
  const added = unkept.filter((file) => !edited.includes(file));
  const undoing = [
    ...edited.map((file) => `undo the edit to ${file}`),
    ...(added.length ? [`delete ${added.join(' and ')}`] : []),
    ...[...aside].reverse().map(([file, kept]) => `rename ${kept} to ${file}`),
  ];
  return `To go back, ${undoing.join(', ')}, and run ${packageManager(root)} install.`;
}
