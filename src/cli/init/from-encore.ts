import { readFileSync } from 'node:fs';
import { POSTCSS_CONFIGS } from '../../features/styles/postcss-configs';
import { configsIn } from '../../kit/tool-configs';
import { plainError } from '../../shared/errors';
import { isPlainObject } from '../../shared/schema';
import type { Mode } from '../../shared/targets';
import { escapeRegExp, relativePath } from '../../shared/util';
import { Carrier } from './carrier';
import { moveDevServer } from './dev-server';
import { combine, Draft } from './draft';
import { EncoreMover } from './encore-calls';
import { recordEncore, type EncoreCall } from './encore-recorder';
import { Evaluator, type Evaluated } from './evaluate';
import { afterMoving, closeAccount, defaultConfigs, formatOf } from './old-config';
import { isReplacedPackage, packagesFor } from './packages';
import { Account, type Plan, type Site } from './plan';
import { PluginMover } from './plugins';
import { print, printConfig, type Tree } from './print';
import { RuleMover } from './rules';
import { findInvocations, rewriteScripts } from './scripts';
import { moveEntry, plainWebpack } from './settings';
import { SourceText } from './source-text';

const ENCORE = '@symfony/webpack-encore';
const MODES = ['production', 'development'] as const;

/** What `symfony()` says already is left out. */
function withoutDefaults(draft: Draft): void {
  const { outDir, publicPath, manifest = {} } = draft.options;
  const { keyPrefix = typeof publicPath === 'string' ? publicPath.replace(/^\//, '') : 'build/' } = manifest as Tree;
  Object.assign(draft.options, {
    outDir: outDir === 'public/build' ? undefined : outDir,
    publicPath: publicPath === '/build/' ? undefined : publicPath,
    manifest: keyPrefix === 'build/' ? undefined : { keyPrefix },
  });
}

function moveOne(
  carrier: Carrier,
  { encoreCalls, ...config }: Tree,
  mode: Mode,
): { draft: Draft; controllers?: string } {
  const { site } = carrier;
  const draft = new Draft();
  draft.options = { entry: undefined, outDir: undefined, publicPath: undefined };
  const mover = new EncoreMover(carrier, draft, config);
  for (const call of encoreCalls as EncoreCall[]) mover.move(call);
  withoutDefaults(draft);

  const entry = moveEntry(carrier, { entry: { ...mover.entry, ...(config.entry as Tree) } }, site.root) ?? './src';
  const hash = mover.versioned ? '.[contenthash]' : '';
  const patterns = mover.copies.map((copy) => ({ ...copy, to: String(copy.to).replace('.[versioned]', hash) }));
  draft.set({ entry, copy: { patterns } });
  if (mode === 'development')
    Object.assign(draft.options, {
      devtool: undefined,
      devServer: { ...(draft.options.devServer as Tree), ...moveDevServer(carrier, config.devServer as Tree, []) },
    });
  if (!draft.used.has('postcss-loader') && configsIn(site.root, POSTCSS_CONFIGS).length)
    draft.set({ css: { postcss: false } });

  // A template that names an entry's file, and does not ask entrypoints.json, needs the whole entry in that file.
  const names = Object.keys(mover.entry).map(escapeRegExp).join('|');
  if (site.find(new RegExp(`build/(?:${names})\\.(?:js|css)`), /\.twig$/)) {
    const shared = (encoreCalls as EncoreCall[]).some(({ method }) => method === 'enableSingleRuntimeChunk');
    draft.set({ splitting: false, filenames: { js: `[name]${hash}.js`, css: `[name]${hash}.css` } });
    if (shared) config.optimization = { runtimeChunk: 'single', ...(config.optimization as Tree) };
  }

  const plugins = new PluginMover(carrier, draft, site.root);
  draft.webpack = plainWebpack(carrier, config, []);
  Object.assign(draft.webpack.module as Tree, {
    rules: new RuleMover(carrier, draft, true).move((config.module as Tree).rules),
  });
  draft.webpack.plugins = [...mover.plugins, ...plugins.move(config.plugins, ['DefinePlugin'])];
  return { draft, controllers: mover.controllers };
}

/** Nothing where the project does not use Encore. */
export async function fromEncore(site: Site): Promise<Plan | undefined> {
  const [file] = defaultConfigs(site.root);
  if (!file || !readFileSync(file, 'utf8').includes(ENCORE)) return undefined;
  const evaluator = new Evaluator(site, isReplacedPackage);
  const runs: Evaluated[] = [];
  for (const mode of MODES) {
    const run = { file, mode, serve: false, env: {}, variables: {} };
    runs.push(await evaluator.evaluate(run, () => ({ [ENCORE]: recordEncore(evaluator.notes, mode, []) })));
  }
  if (
    !runs.every(
      ({ configs }) => configs.length && configs.every((config) => isPlainObject(config) && config.encoreCalls),
    )
  )
    throw plainError(
      `${relativePath(site.root, file)} exports something other than what Encore.getWebpackConfig() gives.`,
    );

  const account = new Account();
  const format = formatOf(site, evaluator);
  const source = new SourceText(site.root, format, afterMoving(site.root));
  const carrier = new Carrier(site, source, account);
  const [built, served] = runs.map((run, index) => {
    source.run = run;
    return run.configs.map((config) => moveOne(carrier, config as Tree, MODES[index]!));
  });
  const calls = built!.map(({ draft, controllers = 'assets/controllers.json' }, index) => {
    const given = controllers === 'assets/controllers.json' ? '' : print({ controllers });
    const preset = source.using('symfony', 'webpack-prefab/presets', (name) => `${name}(${given})`, 'symfony');
    return { ...combine(draft, served![index]?.draft ?? draft), layers: [preset] };
  });
  const first = closeAccount(site, evaluator, source, calls, account);
  const scripts = rewriteScripts(site.json.scripts, findInvocations(site.json.scripts, 'encore'), {
    bundler: site.bundler,
    left: account.left,
    modeOf: ({ args }) => (args.some((arg) => /^prod/.test(arg)) ? 'production' : 'development'),
  });
  const config = printConfig(runs[0]!.isList ? calls : calls[0]!, { format, bundler: site.bundler, account, first });
  const used = new Set(built!.flatMap(({ draft }) => [...draft.used]));
  return {
    found: 'an Encore config',
    format,
    config,
    scripts,
    packages: packagesFor(site, used, config),
    retired: [],
    account,
  };
}
