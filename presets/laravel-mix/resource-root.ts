import type { WebpackPluginInstance } from 'webpack';
import type { Context } from 'webpack-prefab';

/** Stands for the start of URLs, such as `../`. The extractor would resolve anything but a full URL. */
export const RESOURCE_ROOT = 'https://resource-root.invalid/';

export const resourceRootPlugin = ({ bundler, onAssets }: Context, root: string): WebpackPluginInstance =>
  onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_COUNT, (compilation) => {
    for (const { name, source } of compilation.getAssets().filter(({ name }) => /\.(?:css|m?js)(?:\?|$)/.test(name))) {
      const edited = new bundler.sources.ReplaceSource(source);
      for (const { index } of source.source().toString().matchAll(new RegExp(RESOURCE_ROOT, 'g')))
        edited.replace(index, index + RESOURCE_ROOT.length - 1, root.replace(/(?<=[^/])$/, '/'));
      compilation.updateAsset(name, edited);
    }
  });
