import { posix } from 'node:path';
import type { Compiler, Configuration } from 'webpack';
import { defineFragment, type Context } from 'webpack-prefab';
import { mixAssetName } from './asset-names';
import { hotFile } from './hot';
import { mixManifest } from './manifest';
import { schema, type LaravelMixOptions } from './options';
import { RESOURCE_ROOT, resourceRootPlugin } from './resource-root';

export const BY_NAME = '[name].js';

/** Matches the files of some packages, or of all. A name may end in `/*`, for a whole scope. */
function filesOf(packages: true | string[] | RegExp): RegExp | ((module: { resource?: string }) => boolean) {
  if (!Array.isArray(packages)) return packages === true ? /[\\/]node_modules[\\/]/ : packages;
  const folders = packages.map((name) => `/node_modules/${name.replace(/\/\*$/, '')}/`);
  return ({ resource = '' }) => folders.some((folder) => resource.replaceAll('\\', '/').includes(folder));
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
    const { fileTypes, findPackage, bundler, host } = this.#context;
    const { entry, output, target } = compiler.options;
    const isScript = (request: string): boolean => !fileTypes.stylesheet.test(request.replace(/\?.*/, ''));
    const [first = 'js/app'] = Object.entries(entry).find(([, each]) => each.import?.some(isScript)) ?? [];
    // A lazy chunk without a name lands beside the first entry.
    if (output.chunkFilename === BY_NAME)
      output.chunkFilename = ({ chunk }) => (chunk?.name ? BY_NAME : posix.join(posix.dirname(first), BY_NAME));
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
    const { root, host, enabled } = context;
    const { manifest, listed = [], resourceRoot } = options;
    const rooted = resourceRoot !== undefined && !host;
    const generator = { publicPath: RESOURCE_ROOT };
    return {
      // Mix copies to anywhere in the project.
      output: { assetModuleFilename: mixAssetName, allowOutside: [root] },
      module: rooted ? { generator: { asset: generator, 'asset/resource': generator } } : {},
      // A Blade template often holds a Vue template, which only this build of Vue can compile.
      resolve: enabled('vue') ? { extensions: ['...', '.vue'], alias: { vue$: 'vue/dist/vue.esm-bundler.js' } } : {},
      optimization: host ? {} : extraction(options),
      plugins: [
        new LaravelMixPlugin(context),
        ...(manifest && !host ? [mixManifest(context, manifest, listed)] : []),
        ...(rooted ? [resourceRootPlugin(context, resourceRoot)] : []),
      ],
    };
  },
});
