import { resolve } from 'node:path';
import { plainError } from '../../shared/errors';
import { isPlainObject } from '../../shared/schema';
import type { Mode } from '../../shared/targets';
import { relativePath } from '../../shared/util';
import { Carrier } from './carrier';
import { combine, type Draft } from './draft';
import { Evaluator, localFile, type Evaluated, type Run } from './evaluate';
import { moveConfig } from './move-config';
import { afterMoving, closeAccount, defaultConfigs, formatOf } from './old-config';
import { isReplacedPackage, packagesFor } from './packages';
import { Account, type Plan, type Site } from './plan';
import { printConfig, type Tree } from './print';
import { envArgs, findInvocations, flagValue, rewriteScripts, serves, watches, type Invocation } from './scripts';
import { SourceText } from './source-text';

const DEVELOPMENT_NAME = /(?:^|[^a-z])dev(?:elopment)?(?:[^a-z]|$)/i;

function modeOf(old: Invocation): Mode {
  const said = flagValue(old, '--mode') ?? old.variables.NODE_ENV;
  if (said === 'development' || said === 'production') return said;
  if (old.args.includes('-p')) return 'production';
  const hints = [flagValue(old, '--config', '-c') ?? '', ...envArgs(old), old.script];
  if (hints.some((hint) => /prod/i.test(hint))) return 'production';
  return serves(old) || watches(old) || old.args.includes('-d') || hints.some((hint) => DEVELOPMENT_NAME.test(hint))
    ? 'development'
    : 'production';
}

function fileOf({ root }: Site, old: Invocation | undefined): string | undefined {
  const named = old && flagValue(old, '--config', '-c');
  if (!named) return defaultConfigs(root)[0];
  const file = localFile(resolve(root, 'package.json'), named);
  if (!file) throw plainError(`The script "${old.script}" names the config ${named}, and there is no such file.`);
  return file;
}

const runOf = (file: string, mode: Mode, old: Invocation | undefined): Run => ({
  file,
  mode,
  serve: mode === 'development' && (!old || serves(old)),
  env: Object.fromEntries(
    (old ? envArgs(old) : []).map((pair) => (pair.includes('=') ? pair.split(/=(.*)/s, 2) : [pair, true])),
  ) as Run['env'],
  variables: old?.variables ?? {},
});

/** Nothing where the project does not use webpack. */
export async function fromWebpack(site: Site): Promise<Plan | undefined> {
  const invocations = findInvocations(site.json.scripts, 'webpack(?:-cli|-dev-server)?');
  if (!invocations.length && !defaultConfigs(site.root).length) return undefined;
  const builds = invocations.filter((old) => modeOf(old) === 'production' && !serves(old));
  const build =
    builds.find(({ script }) => script === 'build') ?? builds.find(({ script }) => /prod/.test(script)) ?? builds[0];
  const developing = invocations.filter((old) => modeOf(old) === 'development');
  const dev = developing.find(serves) ?? developing[0];
  const files = [fileOf(site, build ?? dev), fileOf(site, dev ?? build)];

  const evaluator = new Evaluator(site, isReplacedPackage);
  const modes = ['production', 'development'] as const;
  const runs: Evaluated[] = [];
  for (const [index, mode] of modes.entries()) {
    const file = files[index];
    const empty: Evaluated = { configs: [{}], isList: false, flags: [{}, {}], exported: undefined };
    runs.push(file ? await evaluator.evaluate(runOf(file, mode, [build, dev][index])) : empty);
    if (!runs[index]!.configs.length || !runs[index]!.configs.every(isPlainObject))
      throw plainError(
        `${relativePath(site.root, file!)} exports no plain webpack config, so there is nothing that init can read.`,
      );
  }

  const account = new Account();
  const format = formatOf(site, evaluator);
  const source = new SourceText(site.root, format, afterMoving(site.root));
  const carrier = new Carrier(site, source, account);
  const [built, served] = runs.map((run, index) => {
    source.run = run;
    return run.configs.map((config) => moveConfig(carrier, config as Tree, modes[index]!));
  }) as [Draft[], Draft[]];
  const calls = built.map((draft, index) => combine(draft, served[index] ?? draft));
  if (served.length > built.length) account.left.add('The configs that only the development build had.');
  const first = closeAccount(site, evaluator, source, calls, account);

  const moved = invocations.filter((old) => {
    const named = flagValue(old, '--config', '-c');
    return !named || files.includes(localFile(resolve(site.root, 'package.json'), named) ?? named);
  });
  for (const old of invocations.filter((each) => !moved.includes(each)))
    account.left.add(`The script "${old.script}", which has a config of its own, ${flagValue(old, '--config', '-c')}.`);
  const scripts = rewriteScripts(site.json.scripts, moved, { bundler: site.bundler, left: account.left, modeOf });
  const used = new Set([...built, ...served].flatMap((draft) => [...draft.used]));
  const config = printConfig(runs[0]!.isList ? calls : calls[0]!, { format, bundler: site.bundler, account, first });
  return {
    found: `a webpack config: ${[...new Set(files)].map((file) => (file ? relativePath(site.root, file) : "webpack's defaults")).join(' and ')}`,
    format,
    config,
    scripts,
    packages: packagesFor(site, used, config),
    retired: [...evaluator.files.keys()]
      .map((file) => relativePath(site.root, file))
      .filter((file) => /webpack/.test(file) && !config.includes(file.replace(/\.\w+$/, ''))),
    build: build && { variables: build.variables, args: envArgs(build).flatMap((value) => ['--env', value]) },
    account,
  };
}
