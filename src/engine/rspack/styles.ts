import { pluginsNamed } from '../plugins';
import { STAGES } from '../stages';
import type { Engine } from '../types';
import { builtInNaming, builtInRoute, useBuiltInCss } from './built-in-css';
import { own } from './compiler';
import { splitSharedStyles } from './shared-styles';

export const css: Engine['css'] = {
  // Only a running compiler can say where it is.
  loader: () => 'CssExtractRspackPlugin.loader',
  // Rspack has no hook for reading a file, and a rule's loaders do not reach those that css-loader imports.
  firstStages: [{ loader: require.resolve('./encoding.loader') }],
  fastRoute: builtInRoute,
  naming: builtInNaming,
  // Loading css-minimizer-webpack-plugin would take a tenth of a small build.
  minifyRest: ({ directly }) => directly(),

  extract(compiler, styles) {
    const { CssExtractRspackPlugin } = own(compiler).rspack;
    if (pluginsNamed(compiler, 'CssExtractRspackPlugin').length) return CssExtractRspackPlugin.loader;
    if (!styles.needsExtractor) return useBuiltInCss(compiler, styles);
    const { filename, chunkFilename, options } = styles;
    new CssExtractRspackPlugin({ filename, chunkFilename, ...options }).apply(own(compiler));
    return CssExtractRspackPlugin.loader;
  },

  resolveRequests(compiler) {
    const replace = own(compiler).rspack.NormalModuleReplacementPlugin;
    // css-loader decodes a url(), except for the characters that would then start a query or a fragment.
    new replace(/^\..*%23/, (data) => void (data.request = data.request.replaceAll('%23', '\0#'))).apply(own(compiler));
    // The standard way to ask for a CSSStyleSheet.
    new replace(/\.(?:p?css|s[ac]ss|less)(?:\?|$)/i, (data) => {
      if (data.attributes?.type === 'css' && !data.createData)
        data.request += `${data.request.includes('?') ? '&' : '?'}sheet`;
    }).apply(own(compiler));
  },

  removeScripts(compiler, names) {
    compiler.hooks.thisCompilation.tap('PrefabStyles', (compilation) => {
      compilation.hooks.processAssets.tap(
        { name: 'PrefabStyles', stage: STAGES.processAssets.styleOnlyScripts },
        (assets) => {
          for (const name of Object.keys(assets)) if (names.test(name)) compilation.deleteAsset(name);
        },
      );
    });
  },

  splitShared: splitSharedStyles,
  contentOf: (module) => (module.type.startsWith('css') ? module.originalSource()?.source().toString() : undefined),
};
