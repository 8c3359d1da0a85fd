import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Compiler, Configuration } from 'webpack';
import { defineFragment, merge, type Context } from 'webpack-prefab';
import { mixAssetName } from './asset-names';
import { avoidClashes } from './clashes';
import { hotFile } from './hot';
import { mixManifest } from './manifest';
import { schema, type LaravelMixOptions } from './options';
import type { Packages } from './recipe';
import { RESOURCE_ROOT, resourceRootPlugin } from './resource-root';
import { vueStyles } from './vue-styles';

export const BY_NAME = '[name].js';

/** Matches the files of some packages, or of all. A name may end in `/*`, for a whole scope. */
function filesOf(packages: Packages | string[]): Exclude<Packages, true> {
  if (!Array.isArray(packages)) return packages === true ? /[\\/]node_modules[\\/]/ : packages;
  const folders = packages.map((name) => `/node_modules/${name.replace(/\/\*$/, '')}/`);
  return ({ resource = '' }: { resource?: string }) =>
    folders.some((folder) => resource.replaceAll('\\', '/').includes(folder));
}

function extraction({ extract, runtime }: LaravelMixOptions): Configuration['optimization'] {
  if (!extract) return {};
  const groups = Object.entries(extract === true ? { 'js/vendor': true as const } : extract).map(([name, packages]) => [
    name,
    {
      name,
      test: filesOf(packages),
      type: /^(?!css)/,
      chunks: 'all',
      enforce: true,
      priority: packages === true ? -10 : 0,
    },
  ]);
  return { runtimeChunk: { name: runtime }, splitChunks: { cacheGroups: Object.fromEntries(groups) } };
}

/** What depends on the final entries and target. */
class LaravelMixPlugin {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  apply(compiler: Compiler): void {
    const { fileTypes, findPackage, bundler, host, enabled, serve } = this.#context;
    const { entry, output, target } = compiler.options;
    const isScript = (request: string): boolean => !fileTypes.stylesheet.test(request.replace(/\?.*/, ''));
    const [first = 'js/app'] = Object.entries(entry).find(([, each]) => each.import?.some(isScript)) ?? [];
    // A lazy chunk lands beside the first entry, unless its name starts at the root.
    const lazy = BY_NAME + (enabled('hashing') && !serve ? '?id=[contenthash]' : '');
    if (output.chunkFilename === BY_NAME)
      output.chunkFilename = ({ chunk }) =>
        chunk?.name?.startsWith('/') ? lazy : posix.join(posix.dirname(first), lazy);
    // A server's bundle is built beside the running dev server, and has Node's own globals.
    if (host === 'jest' || host === 'vitest' || /node/.test(String(target).replace(/browserslist:.*/, ''))) return;
    if (!host) hotFile(compiler, this.#context);
    const [process, buffer] = ['process/browser.js', 'buffer/'].map(findPackage);
    new bundler.ProvidePlugin({ ...(process && { process }), ...(buffer && { Buffer: [buffer, 'Buffer'] }) }).apply(
      compiler,
    );
  }
}

/** What Laravel Mix does that no option can say. */
export const conventions = defineFragment<LaravelMixOptions>({
  name: 'laravelMix',
  schema,
  defaults: {
    root: '.',
    extract: false,
    runtime: 'js/manifest',
    manifest: 'mix-manifest.json',
    listed: [],
    postcss: {},
  },
  config(options, context) {
    const { root, outDir, host, enabled, fileTypes, styleLoaders } = context;
    if (enabled('clean') && existsSync(join(outDir, 'index.php')))
      throw new Error(`${outDir} has the app's index.php, so "clean" would delete your work. Set clean: false.`);
    const { manifest, listed = [], resourceRoot } = options;
    const rooted = resourceRoot !== undefined && !host;
    const generator = { publicPath: RESOURCE_ROOT };
    const rules = [
      {
        test: fileTypes.stylesheet,
        resourceQuery: /^\?module\b/,
        type: 'javascript/auto',
        use: styleLoaders({ modules: true }),
      },
      {
        test: /\.(?:png|jpe?g|gif|webp|avif|svg|woff2?|ttf|eot|otf)$/,
        dependency: 'commonjs',
        resourceQuery: /^$/,
        type: 'javascript/auto',
        loader: require.resolve('./as-module.loader'),
      },
    ];
    const own: Configuration = {
      // Mix copies to anywhere in the project.
      output: { assetModuleFilename: mixAssetName, allowOutside: [root] },
      module: { rules, ...(rooted && { generator: { asset: generator, 'asset/resource': generator } }) },
      // A Blade template often holds a Vue template, which only this build of Vue can compile.
      resolve: enabled('vue') ? { extensions: ['...', '.vue'], alias: { vue$: 'vue/dist/vue.esm-bundler.js' } } : {},
      optimization: host ? {} : extraction(options),
      plugins: [
        new LaravelMixPlugin(context),
        ...(manifest && !host ? [mixManifest(context, manifest, listed)] : []),
        ...(rooted ? [resourceRootPlugin(context, resourceRoot)] : []),
        ...(host ? [] : [avoidClashes(context)]),
      ],
    };
    return options.vueStyles && !host ? merge(own, vueStyles(options.vueStyles, context)) : own;
  },
});
