import type { NormalModule } from 'webpack';
import { SCRIPT_FILE } from '../../shared/file-types';
import { assertPeers } from '../../shared/peers';
import { NODE_MODULES } from '../../shared/util';
import { STAGES } from '../stages';
import type { Engine } from '../types';
import { AssetHashesPlugin } from './asset-hashes';
import { cache, cacheOf, SkipSnapshotsPlugin } from './cache';
import { define, definedNames } from './define';
import { extendRuntime } from './integrity';
import { compileLazily } from './lazy-compilation';
import { ModuleUrlPlugin } from './module-url';
import { hasPlugin } from './plugins';
import { followPaths, preferShippedScripts } from './resolving';
import { SourceEncodingPlugin } from './source-encoding';
import { css } from './styles';
import { workers } from './workers';

export const webpackEngine: Engine = {
  base: (runsOnce) => ({
    // These default to 'auto', which would change what a file means when its rule is dropped.
    experiments: { css: false, html: false, typescript: false, asyncWebAssembly: true },
    // Otherwise each module resolves its loaders anew.
    resolveLoader: { unsafeCache: true },
    plugins: [
      new AssetHashesPlugin(),
      new ModuleUrlPlugin(),
      new SourceEncodingPlugin(),
      ...(runsOnce ? [new SkipSnapshotsPlugin()] : []),
    ],
  }),
  cache,
  cacheOf,
  css,
  workers,
  followPaths,
  preferShippedScripts,
  leaveOutOfContexts: (compiler, files) => new compiler.webpack.ContextExclusionPlugin(files).apply(compiler),
  hasPlugin,
  define,
  definedNames,
  lazy: compileLazily,
  checkDevServer: (root) => assertPeers(root, 'Serving', ['webpack-dev-server']),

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
  failed: (module) => module.getNumberOfErrors() > 0,
  filesRead: (module) => [...((module as NormalModule).buildInfo?.snapshot?.getFileIterable() ?? [])],
  sizeOf: (module) => module.size(module.getSourceTypes().has('javascript') ? 'javascript' : undefined),
};
