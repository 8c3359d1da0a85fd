import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { ResolveOptions, RuleSetRule } from 'webpack';
import { defineFragment, type Context } from 'webpack-prefab';
import { assetManifest } from './asset-manifest';
import { DECORATOR_PLUGINS, type BabelSyntaxOptions } from './babel-syntax.loader';
import { routes } from './dev-server';
import { serviceWorker } from './service-worker';

const EXTENSIONS = ['mjs', 'js', 'ts', 'tsx', 'json', 'jsx'].flatMap((end) => [`.web.${end}`, `.${end}`]);

/** As in react-scripts. A folder of small WebP pictures could double a script. */
const NEVER_INLINED = /\.(?:webp|svg|jxl|ico|cur|tiff?|woff2?|ttf|otf|eot)$/i;

const rules = ({ root, fileTypes, svgRule, findPackage, enabled }: Context): RuleSetRule[] => [
  // The `images` fragment has its own rules for those files.
  { oneOf: [svgRule(), !enabled('images') && { test: NEVER_INLINED, type: 'asset/resource' }] },
  {
    test: /^(?:\/|\\\\|\w:)/,
    exclude: [...Object.values(fileTypes), /\.(?:html|json|gltf)$/i],
    dependency: { not: 'url' },
    type: 'asset/resource',
  },
  {
    test: fileTypes.script,
    include: join(root, 'src'),
    exclude: /[\\/]node_modules[\\/]/,
    dependency: { not: 'url' },
    resourceQuery: { not: /[?&](?:raw|url|inline)(?:&|$)/ },
    enforce: 'pre',
    loader: require.resolve('./babel-syntax.loader'),
    options: {
      macros: findPackage('babel-plugin-macros')!,
      decorators: DECORATOR_PLUGINS.flatMap((name) => findPackage(name) ?? []),
    } satisfies BabelSyntaxOptions,
  },
];

/** Unlike in TypeScript, a package comes before `baseUrl`: `redux` is not `src/redux`. */
function baseUrl(root: string): ResolveOptions {
  const file = ['tsconfig.json', 'jsconfig.json'].map((name) => join(root, name)).find(existsSync);
  if (!file) return {};
  const { parseTsconfig } = require('get-tsconfig') as typeof import('get-tsconfig');
  const { paths, baseUrl: folder } = parseTsconfig(file).compilerOptions ?? {};
  return folder && !paths ? { tsconfig: false, modules: ['node_modules', resolve(dirname(file), folder)] } : {};
}

/** What react-scripts does that no option can say. */
export const conventions = defineFragment({
  name: 'createReactApp',
  config: (_, context) => ({
    module: { rules: rules(context) },
    resolve: { extensions: EXTENSIONS, alias: { 'react-native': 'react-native-web' }, ...baseUrl(context.root) },
    plugins: context.host
      ? []
      : [
          new context.bundler.IgnorePlugin({ resourceRegExp: /^\.\/locale$/, contextRegExp: /moment$/ }),
          assetManifest(context),
          routes(context),
          ...serviceWorker(context),
        ],
  }),
});

export const baseNames = defineFragment({ name: 'baseNames', config: () => ({ output: { publicPath: '' } }) });
