import type { Compiler, RuleSetRule } from 'webpack';
import { engineOf } from '../../kit/compilation';
import { defineFragment } from '../../kit/fragment';
import { flag } from '../../kit/rules';
import { ASSET_FILE, IMAGE_OR_FONT, SCRIPT_FILE } from '../../shared/file-types';
import * as is from '../../shared/schema';
import { escapeRegExp, NODE_MODULES, toArray } from '../../shared/util';
import { OwnPublicPathsPlugin } from './own-public-paths';
import { SourceNamesPlugin } from './source-names';
import { SvgAsTextPlugin } from './svg-as-text';

export interface AssetsOptions {
  /** Images and fonts of fewer bytes become `data:` URLs. 0 inlines nothing, `Infinity` every asset. @default 4096 */
  inlineLimit?: number;
  /** More files to treat as assets: RegExps, or extensions such as `'.dat'`. @default [] */
  include?: RegExp | string | (RegExp | string)[];
}

const pattern = is.either(
  is.regExp,
  is.where('an extension', (value) => typeof value === 'string' && /^\.?[\w.]+$/.test(value)),
);

/** An SVG with an id may be addressed by a fragment, and `<use>` cannot read a `data:` URL. */
const HAS_ID = /\sid\s*=/;

export const assets = defineFragment<AssetsOptions & { inlineLimit: number }>({
  name: 'assets',
  schema: is.options<AssetsOptions>({ inlineLimit: is.range(0), include: is.either(pattern, is.arrayOf(pattern)) }),
  defaults: { inlineLimit: 4096 },
  config({ inlineLimit, include }, { kind }) {
    const included = toArray(include).map((item) =>
      typeof item === 'string' ? new RegExp(`\\.${escapeRegExp(item.replace(/^\./, ''))}$`, 'i') : item,
    );
    const inlinable = [inlineLimit === Infinity ? ASSET_FILE : IMAGE_OR_FONT, ...included];
    const webManifest = {
      type: 'javascript/auto',
      use: [{ loader: require.resolve('./web-manifest.loader'), options: { emit: kind !== 'ssr' } }],
    };
    const svgAsText = new SvgAsTextPlugin();
    const rules: RuleSetRule[] = [
      // import text from './shader.glsl?raw'
      { resourceQuery: flag('raw'), type: 'asset/source' },
      // import url from './photo.jpg?w=640', which would otherwise give the photo unchanged
      {
        test: IMAGE_OR_FONT,
        resourceQuery: /[?&](?:as=(?:webp|avif)|w=\d+)(?:&|$)/,
        use: [require.resolve('./image-needs-fragment.loader')],
      },
      // <link rel="manifest">, and import url from './app.webmanifest'
      { resourceQuery: flag('manifest'), ...webManifest },
      ...(kind === 'library'
        ? []
        : [{ test: /\.webmanifest$/i, resourceQuery: { not: flag('inline') }, ...webManifest }]),
      { resourceQuery: flag('url'), type: 'asset/resource' },
      { resourceQuery: { and: [flag('inline'), { not: /^\?vue&/ }] }, type: 'asset/inline' },
      // import icon from './sprite.svg#home'
      { test: inlinable, resourceFragment: /#/, type: 'asset/resource' },
      { test: inlinable, type: 'asset', rules: [svgAsText.rule] },
      { test: ASSET_FILE, type: 'asset/resource' },
      {
        test: SCRIPT_FILE,
        exclude: NODE_MODULES,
        dependency: 'url',
        type: 'asset/resource',
        use: [require.resolve('./raw-script.loader')],
      },
      // new URL('./rows.csv', import.meta.url) gives the file itself.
      { test: /^(?!data:)./, dependency: 'url', type: 'asset/resource' },
      { test: /\.txt$/i, type: 'javascript/auto', use: [require.resolve('./text.loader')] },
      // html-webpack-plugin loads a template through a loader of its own.
      { test: /\.html?$/i, issuer: /./, type: 'javascript/auto', use: [require.resolve('./html.loader')] },
    ];
    const inlining = (compiler: Compiler): void =>
      engineOf(compiler).inlineBelow(compiler, inlineLimit, (svg) => inlineLimit < Infinity && HAS_ID.test(svg));
    return {
      module: { rules },
      plugins: [{ apply: inlining }, svgAsText, new SourceNamesPlugin(), new OwnPublicPathsPlugin()],
    };
  },
});
