import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import type { MinifyOptions } from './options';
import { HtmlMinifierPlugin, MinifierPlugin, MinimizerOrderPlugin } from './plugin';

export const minify = defineFragment<MinifyOptions>()({
  shape: {
    js: is.oneOf('swc', 'terser', false),
    css: is.oneOf('esbuild', 'lightningcss', 'cssnano', false),
    html: is.boolean,
    dropConsole: is.boolean,
    keepComments: is.regExp,
    keepNames: is.arrayOf(is.name),
  },
  defaults: { js: 'swc', css: 'esbuild', html: true, dropConsole: false },
  config(options, { targets, format, enabled, engine }) {
    const minifier = new MinifierPlugin(options, targets, format === 'esm', engine);
    return {
      optimization: { minimizer: [minifier] },
      plugins: [
        new MinimizerOrderPlugin(minifier),
        ...(options.html && enabled('html') ? [new HtmlMinifierPlugin()] : []),
      ],
    };
  },
});
