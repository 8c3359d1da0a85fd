import { join } from 'node:path';
import { relativePath } from '../../shared/util';
import { asideName, defaultConfigs, usesPreset } from '../read/old-config';
import type { Plan, Site } from '../plan';
import { findInvocations, flagValue, replaceCommands } from '../read/scripts';
import { localFile } from '../source/parse';

/** The files that a plan sets aside. */
export const replacedConfigs = ({ root }: Site, { configs }: Plan): string[] =>
  [
    ...new Set([
      ...defaultConfigs(root),
      ...Object.keys(configs).flatMap((name) => localFile(join(root, '_'), name) ?? []),
    ]),
  ].filter((file) => !usesPreset(file));

/** The scripts that do not move, where their config is set aside and they must follow it. */
export function scriptsFollowingConfigs(site: Site, plan: Plan): Record<string, string> {
  const { root, json } = site;
  const staying = findInvocations(json.scripts, 'webpack(?:-cli|-dev-server)?|encore').filter(
    ({ script }) => !plan.moved.includes(script),
  );
  const changed = replaceCommands(json.scripts, staying, (old, text) => {
    const named = flagValue(old, '--config', '-c');
    const file = named ? localFile(join(root, '_'), named) : defaultConfigs(root)[0];
    if (!file || !replacedConfigs(site, plan).includes(file)) return text;
    const aside = relativePath(root, asideName(file));
    return named ? text.replace(named, aside) : `${text} --config ${aside}`;
  });
  return Object.fromEntries(Object.entries(changed).filter(([name, text]) => text !== json.scripts![name]));
}

/** The same plan, but for these scripts, which go on running the old build. */
export function withScriptsStaying(site: Site, plan: Plan, given: string[]): Plan {
  // A script that only calls another has no command of its own to keep.
  const bases = findInvocations(site.json.scripts, '[\\w-]+').flatMap(({ script, base }) =>
    base && given.includes(script) ? base.script : [],
  );
  const staying = [...given, ...bases];
  const left = staying.map((script) => `The script "${script}", which stays on its old config.`);
  return {
    ...plan,
    scripts: Object.fromEntries(Object.entries(plan.scripts).filter(([script]) => !staying.includes(script))),
    moved: plan.moved.filter((script) => !staying.includes(script)),
    retired: [],
    keepsOldBuild: true,
    account: { ...plan.account, left: new Set([...plan.account.left, ...left]) },
  };
}
