import { defineFragment } from '../fragment';
import * as is from '../options/schema';
import { HtmlMinifierPlugin, MinifierPlugin, MinimizerOrderPlugin } from '../plugins/minify';

export interface MinifyOptions {
  /** `false` leaves scripts alone. @default 'swc' */
  js?: 'swc' | 'terser' | false;
  /** `false` leaves stylesheets alone. @default 'lightningcss' */
  css?: 'lightningcss' | 'cssnano' | false;
  /** Drops comments and whitespace that a page cannot show. @default true */
  html?: boolean;
  /** Removes calls of `console`'s methods. @default false */
  dropConsole?: boolean;
}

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
