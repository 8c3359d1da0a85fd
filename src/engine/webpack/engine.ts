import type { NormalModule } from 'webpack';
import { SCRIPT_FILE } from '../../shared/file-types';
import { assertPeers } from '../../shared/peers';
import { NODE_MODULES } from '../../shared/util';
import { pluginFinder } from '../plugins';
import { STAGES } from '../stages';
import { minifyWithSwc } from '../terser';
import { TestedVersionsPlugin } from '../tested-versions';
import type { Engine } from '../types';
import { AssetHashesPlugin } from './asset-hashes';
import { cache, cacheOf, SkipSnapshotsPlugin } from './cache';
import { define, definedNames } from './define';
import { extendRuntime } from './integrity';
import { compileLazily } from './lazy-compilation';
import { matchRules } from './match-rules';
import { ModuleUrlPlugin } from './module-url';
import { buildInParts } from './parts';
import { followPaths, preferShippedScripts } from './resolving';
import { SourceEncodingPlugin } from './source-encoding';
import { css } from './styles';
import { failUnacceptedUpdates } from './unaccepted-updates';
import { workers } from './workers';

const load = (): typeof import('webpack') => require('webpack');

export const webpackEngine: Engine = {
  name: 'webpack',
  load,
  base: ({ cli, serve, watch }) => ({
    // These default to 'auto', which would change what a file means when its rule is dropped.
    experiments: { css: false, html: false, typescript: false, asyncWebAssembly: true },
    // By default, a request that has once led into node_modules is not resolved again under watch.
    module: { unsafeCache: false },
    // Otherwise each module resolves its loaders anew.
    resolveLoader: { unsafeCache: true },
    plugins: [
      new TestedVersionsPlugin({ ...(cli && { 'webpack-cli': 8 }), ...(serve && { 'webpack-dev-server': 6 }) }),
      new AssetHashesPlugin(),
      new ModuleUrlPlugin(),
      new SourceEncodingPlugin(),
      ...(cli && !serve && !watch ? [new SkipSnapshotsPlugin()] : []),
    ],
  }),
  cache,
  cacheOf,
  css,
  workers,
  followPaths,
  preferShippedScripts,
  leaveOutOfContexts: (compiler, files) => new compiler.webpack.ContextExclusionPlugin(files).apply(compiler),
  hasPlugin: pluginFinder({
    html: ['HtmlWebpackPlugin'],
    extract: ['MiniCssExtractPlugin'],
    refresh: ['ReactRefreshPlugin'],
  }),
  matchRules,
  staticUrls: {},
  define,
  definedNames,
  lazy: compileLazily,
  speedUpScripts: () => [],
  createCompiler: (config) => load()(config),
  buildInParts,
  minifyScripts: minifyWithSwc,

  prepareServing(compiler) {
    assertPeers(compiler.context, 'Serving', ['webpack-dev-server']);
    const { devServer } = compiler.options;
    // With `hot: 'only'`, the user has asked for such an update to be ignored.
    if (devServer && devServer.hot === true) failUnacceptedUpdates(compiler);
  },

  inlineBelow(
    {
      options: {
        module: { parser },
      },
    },
    limit,
    keep,
  ) {
    const dataUrlCondition = (source: string | Buffer, { filename }: { filename: string }): boolean =>
      source.length < limit && !(/\.svg(?:$|[?#])/i.test(filename) && keep(source.toString()));
    parser.asset = { dataUrlCondition, ...parser.asset };
  },

  rewriteProblems(compiler, rewrite) {
    const tap = { name: 'PrefabErrors', stage: STAGES.processProblems.explain };
    compiler.hooks.thisCompilation.tap(tap.name, (compilation) => {
      for (const hook of [compilation.hooks.processErrors, compilation.hooks.processWarnings])
        hook.tap(tap, (problems) => rewrite(problems, compilation));
    });
  },

  integrity(compiler, placeholder) {
    compiler.hooks.thisCompilation.tap('PrefabIntegrity', (compilation) => extendRuntime(compilation, placeholder));
  },

  reactRefresh(compiler) {
    const Refresh =
      require('@pmmmwh/react-refresh-webpack-plugin') as typeof import('@pmmmwh/react-refresh-webpack-plugin');
    // The dev server has an overlay of its own.
    new Refresh({ overlay: false, forceEnable: true, include: SCRIPT_FILE, exclude: NODE_MODULES }).apply(compiler);
  },

  writesToDisk: (compiler) => compiler.outputFileSystem === compiler.intermediateFileSystem,
  failed: (_, module) => module.getNumberOfErrors() > 0,
  filesRead: (_, module) => [...((module as NormalModule).buildInfo?.snapshot?.getFileIterable() ?? [])],
  sizeOf: (module) => module.size(module.getSourceTypes().has('javascript') ? 'javascript' : undefined),
};
