import type { WebpackPluginInstance } from 'webpack';
import { pluginsNamed } from '../plugins';
import { STAGES } from '../stages';
import type { Engine } from '../types';
import { shortNaming } from './class-names';
import { directRoute } from './direct';
import { swapStylesheetsAtOnce } from './hot-styles';
import { splitSharedStyles } from './shared-styles';

type Extractor = typeof import('mini-css-extract-plugin');

export const css: Engine['css'] = {
  loader: () => require.resolve('mini-css-extract-plugin/dist/loader'),

  firstStages: [],
  fastRoute: directRoute,
  naming: shortNaming,
  minifyRest: ({ byPlugin }) => byPlugin(),

  extract(compiler, { filename, chunkFilename, options, hot }) {
    // The extractor's loader only works with a plugin from the same copy of its package.
    const [own] = pluginsNamed(compiler, 'MiniCssExtractPlugin');
    if (own) return (own.constructor as Extractor).loader;
    const MiniCssExtractPlugin = require('mini-css-extract-plugin') as Extractor;
    if (hot) swapStylesheetsAtOnce(compiler, MiniCssExtractPlugin);
    new MiniCssExtractPlugin({ filename, chunkFilename, ...options }).apply(compiler);
    return MiniCssExtractPlugin.loader;
  },

  resolveRequests(compiler) {
    compiler.hooks.normalModuleFactory.tap('PrefabStyles', (factory) => {
      factory.hooks.beforeResolve.tap('PrefabStyles', (data) => {
        // css-loader decodes a url(), except for the characters that would then start a query or a fragment.
        if (data.dependencyType === 'url' && data.request.startsWith('.'))
          data.request = data.request.replaceAll('%23', '\0#');
        // The standard way to ask for a CSSStyleSheet.
        if (data.attributes?.type === 'css' && !compiler.options.experiments.css)
          data.request += `${data.request.includes('?') ? '&' : '?'}sheet`;
      });
    });
  },

  splitShared(compiler) {
    const tap = { name: 'PrefabSharedStyles', stage: STAGES.optimizeChunks.sharedStyles };
    compiler.hooks.thisCompilation.tap(tap.name, (compilation) => {
      compilation.hooks.optimizeChunks.tap(tap, () => splitSharedStyles(compilation));
    });
  },

  removeScripts(compiler, names) {
    const RemoveEmptyScripts = require('webpack-remove-empty-scripts') as new (
      options: object,
    ) => WebpackPluginInstance;
    // By name, or it would also delete a real entry that scope hoisting leaves with only stylesheets as dependencies.
    new RemoveEmptyScripts({ remove: names, extensions: /./ }).apply(compiler);
  },

  contentOf: (module) => (module as { content?: Buffer }).content?.toString(),
};
