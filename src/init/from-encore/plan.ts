import { readFileSync } from 'node:fs';
import type { Plan, Site } from '../plan';
import { defaultConfigs } from '../read/old-config';
import { findInvocations, flagValue, imagined, rewriteScripts, scriptsOf } from '../read/scripts';
import { packagesFor } from '../write/packages';
import { moveFile } from './move-file';
import { ENCORE, modeOf } from './recorder';

/** Nothing where the project does not use Encore. */
export async function fromEncore(site: Site): Promise<Plan | undefined> {
  const [file] = defaultConfigs(site.root);
  if (!file || !readFileSync(file, 'utf8').includes(ENCORE)) return undefined;
  const all = findInvocations(site.json.scripts, 'encore');
  const runs = all.filter((run) => !flagValue(run, '--config', '-c'));
  for (const [script, command] of [
    ['build', 'production'],
    ['dev', 'dev'],
  ] as const) {
    const run = imagined(script, 'encore', command);
    if (!runs.some((each) => modeOf(each) === modeOf(run))) runs.push(run);
  }
  const { name, text, rewriteOf, used, account } = await moveFile(site, file, runs);
  for (const { script } of all.filter((run) => !runs.includes(run)))
    account.left.add(`The script "${script}", which has an Encore config of its own.`);
  return {
    found: 'an Encore config',
    configs: { [name]: text },
    scripts: rewriteScripts(site.json.scripts, runs, { bundler: site.bundler, left: account.left, rewriteOf }),
    packages: packagesFor(site, used, text),
    retired: [],
    moved: scriptsOf(runs),
    renames: true,
    account,
  };
}
