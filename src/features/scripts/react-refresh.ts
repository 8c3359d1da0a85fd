import type { Compiler } from 'webpack';
import { findPlugins } from '../../kit/compilation';
import type { SwcLoader } from './swc.loader';

const SOURCES = /\.(?:[cm]?[jt]s|[jt]sx)$/i;

/** Adds Fast Refresh where the dev server has hot reload, and tells the script loader to prepare components for it. */
export class FastRefreshPlugin {
  apply(compiler: Compiler): void {
    const { devServer } = compiler.options;
    if ((devServer && devServer.hot === false) || process.argv.includes('--no-hot')) return;
    if (!findPlugins(compiler, 'ReactRefreshPlugin').length) {
      const Refresh =
        require('@pmmmwh/react-refresh-webpack-plugin') as typeof import('@pmmmwh/react-refresh-webpack-plugin');
      // The dev server has an overlay of its own.
      new Refresh({ overlay: false, forceEnable: true, include: SOURCES, exclude: /[\\/]node_modules[\\/]/ }).apply(
        compiler,
      );
    }
    compiler.hooks.thisCompilation.tap('PrefabRefresh', (compilation) => {
      compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap('PrefabRefresh', (loader, module) => {
        (loader as SwcLoader).prefabRefresh = SOURCES.test(module.resource);
      });
    });
  }
}
