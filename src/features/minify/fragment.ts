import { defineFragment } from '../../kit/fragment';
import { isForNode } from '../../kit/project';
import * as is from '../../shared/schema';
import type { MinifyOptions } from './options';
import { HtmlMinifierPlugin, MinifierPlugin, MinimizerOrderPlugin } from './plugin';

export const minify = defineFragment<MinifyOptions>({
  name: 'minify',
  schema: is.options<MinifyOptions>({
    js: is.oneOf('swc', 'terser', false),
    css: is.oneOf('esbuild', 'lightningcss', 'cssnano', false),
    html: is.boolean,
    dropConsole: is.boolean,
    keepComments: is.regExp,
    keepNames: is.arrayOf(is.name),
  }),
  defaults: { css: 'esbuild', html: true, dropConsole: false },
  config(options, { targets, kind, format, enabled, forced }) {
    // A server's stack traces matter more than its size.
    const { js = isForNode(kind) && !forced('minify') ? false : 'swc' } = options;
    const minifier = new MinifierPlugin({ ...options, js }, targets, format);
    return {
      optimization: { minimizer: [minifier] },
      plugins: [
        new MinimizerOrderPlugin(minifier),
        ...(options.html && enabled('html') ? [new HtmlMinifierPlugin()] : []),
      ],
    };
  },
});
