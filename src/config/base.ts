import type { Configuration } from 'webpack';
import { merge } from 'webpack-merge';
import { AssetHashesPlugin } from '../engine/webpack/asset-hashes';
import { SourceEncodingPlugin } from '../engine/webpack/source-encoding';
import { OutputGuardPlugin } from '../features/clean/output-guard';
import { kindConfig } from '../features/kinds/config';
import { ModuleUrlPlugin } from '../features/scripts/module-url';
import { StylesPlugin } from '../features/styles/plugin';
import type { Project } from '../kit/project';
import { PrefabPlugin } from './final-config';
import type { Settings } from './layers';

/** What holds with every fragment switched off. Fragments are merged on top of this. */
export function baseConfig(settings: Settings, project: Project): Configuration {
  const base: Configuration = {
    mode: project.mode,
    context: project.root,
    ...(project.entry !== undefined && { entry: project.entry }),
    devtool: settings.devtool,
    output: {
      path: project.outDir,
      publicPath: project.publicPath,
      filename: project.filename('js'),
      chunkFilename: project.filename('chunk'),
      assetModuleFilename: project.assetName,
      pathinfo: false,
    },
    // These default to 'auto', which would change what a file means when its rule is dropped.
    experiments: { css: false, html: false, typescript: false, asyncWebAssembly: true },
    // Otherwise each module resolves its loaders anew.
    resolveLoader: { unsafeCache: true },
    optimization: {
      minimize: project.enabled('minify'),
      splitChunks: { cacheGroups: { default: false, defaultVendors: false } },
    },
    // webpack's size hints count bytes before gzip; `budgets` takes their place.
    performance: false,
    plugins: [
      new PrefabPlugin(settings, project),
      new OutputGuardPlugin(),
      new AssetHashesPlugin(),
      new ModuleUrlPlugin(),
      new SourceEncodingPlugin(),
      new StylesPlugin(project),
    ],
  };
  return merge(base, kindConfig(project, settings.library ?? {}));
}
