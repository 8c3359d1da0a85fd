import type { Compilation, WebpackPluginInstance } from 'webpack';
import type { Context } from 'webpack-prefab';

/** Stands for the start of URLs, such as `../`. The extractor would resolve anything but a full URL. */
export const RESOURCE_ROOT = 'https://resource-root.invalid/';

/** Replaces a text in each script and stylesheet. */
export function replaceInCode(compilation: Compilation, from: string, to: string): void {
  for (const { name, source } of compilation.getAssets().filter((asset) => /\.(?:css|m?js)(?:\?|$)/.test(asset.name))) {
    const edited = new compilation.compiler.webpack.sources.ReplaceSource(source);
    const text = source.source().toString();
    for (let at = text.indexOf(from); at >= 0; at = text.indexOf(from, at + from.length))
      edited.replace(at, at + from.length - 1, to);
    if (text.includes(from)) compilation.updateAsset(name, edited);
  }
}

export const resourceRootPlugin = ({ bundler, onAssets }: Context, root: string): WebpackPluginInstance =>
  onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_COUNT, (compilation) =>
    replaceInCode(compilation, RESOURCE_ROOT, root.replace(/(?<=[^/])$/, '/')),
  );
