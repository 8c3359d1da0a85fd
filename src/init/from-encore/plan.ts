import { readFileSync } from 'node:fs';
import { POSTCSS_CONFIGS } from '../../features/styles/postcss-configs';
import { configsIn } from '../../kit/tool-configs';
import { plainError } from '../../shared/errors';
import { isPlainObject } from '../../shared/schema';
import type { Mode } from '../../shared/targets';
import { escapeRegExp } from '../../shared/util';
import type { Carrier } from '../from-webpack/carrier';
import type { Draft } from '../from-webpack/draft';
import { EncoreMover } from './encore-calls';
import { moveBuilder, type Builder, type Loops } from '../builder/from-builder';
import { defaultConfigs } from '../read/old-config';
import { packagesFor } from '../write/packages';
import type { Plan, Site } from '../plan';
import { Code, print, type Tree } from '../write/print';
import { recorder, type RecordedCall } from '../builder/recorder';
import {
  findInvocations,
  flagValue,
  imagined,
  rewriteScripts,
  scriptsOf,
  serves,
  type Invocation,
} from '../read/scripts';

const ENCORE = '@symfony/webpack-encore';

const modeOf = ({ args }: Invocation): Mode => (args.some((arg) => /^prod/.test(arg)) ? 'production' : 'development');

/** What `symfony()` says already is left out. */
function withoutDefaults(draft: Draft): void {
  const { outDir, publicPath, manifest = {} } = draft.options;
  const { keyPrefix = typeof publicPath === 'string' ? publicPath.replace(/^\//, '') : 'build/' } = manifest as Tree;
  Object.assign(draft.options, {
    outDir: outDir === 'public/build' ? undefined : outDir,
    publicPath: publicPath === '/build/' ? undefined : publicPath,
    manifest: { ...(manifest as Tree), keyPrefix: keyPrefix === 'build/' ? undefined : keyPrefix },
  });
}

function moveOne(carrier: Carrier, draft: Draft, config: Tree, loops: Loops): Code {
  const { site } = carrier;
  draft.options = { entry: undefined, outDir: undefined, publicPath: undefined };
  const mover = new EncoreMover(carrier, draft, loops);
  for (const call of config.encoreCalls as RecordedCall[]) mover.move(call);
  mover.finish(config);
  withoutDefaults(draft);
  if (!draft.used.has('postcss-loader') && configsIn(site.root, POSTCSS_CONFIGS).length)
    draft.set({ css: { postcss: false } });

  // A template that names an entry's file, and does not ask entrypoints.json, needs the whole entry in that file.
  const names = Object.keys(mover.entry).map(escapeRegExp).join('|');
  const isNamed = site.find(new RegExp(String.raw`/(?:${names})\.(?:js|css)\b`), /\.(?:twig|php)$/);
  const standsAlone = !mover.sharesRuntime && !mover.splits;
  if (isNamed || standsAlone) {
    const hash = mover.versioned ? '.[contenthash]' : '';
    draft.set({
      filenames: { js: `[name]${hash}.js`, css: `[name]${hash}.css`, ...(draft.options.filenames as Tree) },
    });
    if (!mover.splits) draft.set({ splitting: false });
  }
  if (mover.sharesRuntime ? isNamed : !standsAlone)
    draft.webpack.optimization = {
      runtimeChunk: mover.sharesRuntime && 'single',
      ...(draft.webpack.optimization as Tree),
    };

  const { controllers = 'assets/controllers.json' } = mover;
  const given = controllers === 'assets/controllers.json' ? '' : print({ controllers });
  return new Code(`symfony(${given})`, [['{ symfony }', 'webpack-prefab/presets']]);
}

const encore: Builder = {
  name: ENCORE,
  addsEntry: /^add(?:Style)?Entry$/,
  modeOf,
  standIn: (notes, run, calls) =>
    recorder(notes, calls, () => ({
      isProduction: () => modeOf(run) === 'production',
      isDev: () => modeOf(run) !== 'production',
      isDevServer: () => serves(run),
      isRuntimeEnvironmentConfigured: () => true,
      // The file may go on to change what it gets here.
      getWebpackConfig: () => ({
        ...{ encoreCalls: calls.splice(0), output: {}, optimization: {}, externals: [], plugins: [] },
        ...{ module: { rules: [] }, resolve: { alias: {}, extensions: [] }, devServer: {} },
      }),
    })),
  move(carrier, newDraft, { configs }, _calls, loops) {
    if (!configs.length || !configs.every((config) => isPlainObject(config) && config.encoreCalls))
      throw plainError('The config exports something other than what Encore.getWebpackConfig() gives.');
    return configs.map((config) => moveOne(carrier, newDraft(), config as Tree, loops));
  },
};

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
  const { name, text, rewriteOf, used, account } = await moveBuilder(site, file, runs, encore);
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
