// An Encore config stays, and makes its calls at each build. It only gets another `Encore`.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builder } from '../../../presets/symfony/encore';
import type { Recipe } from '../../../presets/symfony/recipe';
import { plainError } from '../../shared/errors';
import { isOlder } from '../../shared/peers';
import type { Mode } from '../../shared/targets';
import { relativePath } from '../../shared/util';
import { Account, type Plan, type Site } from '../plan';
import { Evaluator } from '../read/evaluate';
import { configName, defaultConfigs } from '../read/old-config';
import {
  findInvocations,
  flagValue,
  imagined,
  rewriteScripts,
  scriptsOf,
  serves,
  type Invocation,
} from '../read/scripts';
import { parseSource, rewrite, withImportReplaced } from '../source/parse';
import { relocate } from '../source/relocate';
import { finishConfig } from '../write/config-file';
import { borrowedBy, formatOf, packagesFor } from '../write/packages';
import { Code, print } from '../write/print';

const ENCORE = '@symfony/webpack-encore';
const NAMED = String.raw`['"]${ENCORE}['"]`;
const OURS = new Code('encore(createConfig)', [['{ encore }', 'webpack-prefab/presets']]);
const LOADERS = { 'less-loader': 'enableLessLoader', 'vue-loader': 'enableVueLoader' };

const modeOf = ({ args }: Invocation): Mode => (args.some((arg) => /^prod/.test(arg)) ? 'production' : 'development');

/** Runs the config for each script, and gives what the calls have asked for. */
async function recipesOf(evaluator: Evaluator, root: string, file: string, runs: Invocation[]): Promise<Recipe[]> {
  const recipes: Recipe[] = [];
  const finish = (recipe: Recipe): object => {
    recipes.push(recipe);
    return { output: {}, optimization: {}, module: { rules: [] }, resolve: { alias: {} }, externals: [], plugins: [] };
  };
  for (const run of runs) {
    const fakes = () => ({ [ENCORE]: builder({ root, mode: modeOf(run), serve: serves(run) }, finish) });
    await evaluator.evaluate(file, run, { fakes });
  }
  return recipes;
}

/** Nothing where the project does not use Encore. */
export async function fromEncore(site: Site): Promise<Plan | undefined> {
  const { root, json, bundler, declared } = site;
  const [file] = defaultConfigs(root);
  if (!file || !readFileSync(file, 'utf8').includes(ENCORE)) return undefined;
  const account = new Account();
  const all = findInvocations(json.scripts, 'encore');
  const runs = all.filter((run) => !flagValue(run, '--config', '-c'));
  for (const { script } of all.filter((run) => !runs.includes(run)))
    account.left.add(`The script "${script}", which has an Encore config of its own.`);
  const unscripted = imagined('build', 'encore', 'production');

  const evaluator = new Evaluator(site);
  const recipes = await recipesOf(evaluator, root, file, [...runs, unscripted]);
  const unmoved = new Set(recipes.flatMap((recipe) => recipe.unmoved.map((what) => `${what}, which has no effect.`)));
  for (const line of unmoved) account.left.add(line);

  const format = formatOf(site, parseSource(file, readFileSync(file, 'utf8')));
  const name = configName(site, format);
  const moved = (path: string, target = path): string => {
    const old = parseSource(path, readFileSync(path, 'utf8'));
    const to = { path: target, format: path === file ? format : formatOf(site, old) };
    const source = parseSource(target, withImportReplaced(rewrite(old.text, relocate(old, to)), NAMED, OURS.text));
    if (source.text.includes(`${ENCORE}/`))
      account.left.add(`What ${relativePath(root, path)} still imports from ${ENCORE}.`);
    return finishConfig(source, { format: to.format, bundler, left: path === file ? unmoved : [], calls: [OURS] });
  };
  const helpers = [...evaluator.files].filter(
    (path) => path !== file && new RegExp(NAMED).test(readFileSync(path, 'utf8')),
  );
  const configs = { [name]: moved(file, join(root, name)) };
  const edited = Object.fromEntries(helpers.map((path) => [relativePath(root, path), moved(path)]));
  const code = Object.values({ ...configs, ...edited })
    .join('\n')
    .replace(/^\s*\/\/.*/gm, '');
  if (code.includes(LOADERS['vue-loader']) && isOlder(declared.vue ?? '3', '3'))
    throw plainError('This project has Vue 2, which webpack-prefab does not compile. Move to Vue 3 first.');
  account.carried.add('the calls of Encore, which go on running at each build');
  const used = Object.entries(LOADERS).flatMap(([loader, method]) => (code.includes(method) ? loader : []));
  const options = print(recipes.map(({ layers }) => layers));
  const { [ENCORE]: _, ...borrowed } = borrowedBy(site, code);
  return {
    found: 'an Encore config',
    configs,
    edited,
    scripts: rewriteScripts(json.scripts, runs, {
      bundler,
      left: account.left,
      rewriteOf: (run) => ({ mode: modeOf(run) }),
    }),
    packages: { ...borrowed, ...packagesFor(site, new Set(used), options) },
    retired: [],
    moved: scriptsOf(runs),
    unscripted: runs.length ? undefined : unscripted,
    renames: true,
    account,
  };
}
