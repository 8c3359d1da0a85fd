import type { MinifyOptions } from '../features/minify/options';
import { defineFragment } from '../fragment';
import * as is from '../options/schema';
import { HtmlMinifierPlugin, MinifierPlugin, MinimizerOrderPlugin } from '../plugins/minify';

export const minify = defineFragment<MinifyOptions>()({
  shape: {
    js: is.oneOf('swc', 'terser', false),
    css: is.oneOf('lightningcss', 'cssnano', false),
    html: is.boolean,
    dropConsole: is.boolean,
  },
  defaults: { js: 'swc', css: 'lightningcss', html: true, dropConsole: false },
  config(options, { targets, format, enabled }) {
    const minifier = new MinifierPlugin(options, targets, format === 'esm');
    return {
      optimization: { minimize: true, minimizer: [minifier] },
      plugins: [
        new MinimizerOrderPlugin(minifier),
        ...(options.html && enabled('html') ? [new HtmlMinifierPlugin()] : []),
      ],
    };
  },
});
