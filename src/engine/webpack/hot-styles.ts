import type { Compiler } from 'webpack';
import type { HtmlPlugin } from '../types';

type Extractor = typeof import('mini-css-extract-plugin');

const prepareLink = ({ tag, href }: { tag: string; href: string }): string => `
// Its first URL is how a link is found again; the query gets past the browser's copy of the old stylesheet.
${tag}.setAttribute("data-href", ${href});
${tag}.href = ${href} + (${href}.indexOf("?") < 0 ? "?" : "&") + Date.now();
// The extractor's later reload copies each link that is not "visited", and a copy made during a swap would stay for good.
${tag}.visited = true;
Array.prototype.forEach.call(document.querySelectorAll("link[data-href]"), function (older) {
  if (older.getAttribute("data-href") !== ${href}) return;
  older.visited = true;
  ${tag}.addEventListener("load", function () { if (older.parentNode) older.parentNode.removeChild(older); });
});
// A link that is turned into a preload and back is fetched anew, and meanwhile the page is unstyled.
["rel", "as"].forEach(function (name) {
  Object.defineProperty(${tag}, name, { get: function () { return this.getAttribute(name); }, set: function () {} });
});`;

/**
 * Has mini-css-extract-plugin swap a changed stylesheet within each hot update, without a flash. Left alone, it does so
 * once, and from then on only through a later reload of every stylesheet.
 */
export function swapStylesheetsAtOnce(compiler: Compiler, extractor: Extractor): void {
  compiler.hooks.thisCompilation.tap('PrefabHotStyles', (compilation) => {
    const { beforeTagInsert } = extractor.getCompilationHooks(compilation);
    beforeTagInsert.tap('PrefabHotStyles', (source, names) => source + prepareLink(names));
    const html = require('html-webpack-plugin') as HtmlPlugin;
    html.getCompilationHooks(compilation).alterAssetTags.tap('PrefabHotStyles', (data) => {
      for (const { attributes } of data.assetTags.styles) attributes['data-href'] = attributes.href;
      return data;
    });
  });
}
