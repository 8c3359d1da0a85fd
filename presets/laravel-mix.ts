import { resolve } from 'node:path';
import type { Configuration } from 'webpack';
import type { Options } from '../src/config/options';
import { mixAssetName } from '../src/features/laravel-mix/asset-names';
import { BY_NAME, LaravelMixPlugin } from '../src/features/laravel-mix/plugin';
import { onlyFor } from '../src/features/laravel-mix/postcss';
import { RESOURCE_ROOT, ResourceRootPlugin } from '../src/features/laravel-mix/resource-root';
import type { Context } from '../src/kit/project';
import * as is from '../src/shared/schema';
import { NODE_MODULES, packagePattern, realPath } from '../src/shared/util';

export interface LaravelMixOptions {
  /** The project's folder. @default the working directory */
  root?: string;
  /** Packages that get files of their own, by the file's name. `true` is all packages, in `js/vendor`. @default false */
  extract?: boolean | Record<string, true | string[] | RegExp>;
  /** With `extract`, the file that holds the runtime. @default 'js/manifest' */
  runtime?: string;
  /** `false` writes none. @default 'mix-manifest.json' */
  manifest?: string | false;
  /** Globs of more files for the manifest, which the build does not write. @default [] */
  listed?: string[];
  /** What the URLs of images and fonts start with. @default '/' */
  resourceRoot?: string;
  /** PostCSS plugins, by the one stylesheet that they are for. @default {} */
  postcss?: Record<string, unknown[]>;
}

const SHAPE: is.Shape<LaravelMixOptions> = {
  root: is.name,
  extract: is.either(is.boolean, is.recordOf(is.either(is.oneOf(true), is.arrayOf(is.name), is.regExp))),
  runtime: is.name,
  manifest: is.either(is.name, is.oneOf(false)),
  listed: is.arrayOf(is.name),
  resourceRoot: is.string,
  postcss: is.recordOf(is.anyArray),
};

function extraction({ extract, runtime = 'js/manifest' }: LaravelMixOptions): Configuration['optimization'] {
  if (!extract) return {};
  const groups = Object.entries(extract === true ? { 'js/vendor': true as const } : extract).map(([name, packages]) => {
    const some = Array.isArray(packages) ? packagePattern(packages) : packages;
    const test = some === true ? NODE_MODULES : some;
    return [name, { name, test, type: /^(?!css)/, chunks: 'all', enforce: true, priority: some === true ? -10 : 0 }];
  });
  return { runtimeChunk: { name: runtime }, splitChunks: { cacheGroups: Object.fromEntries(groups) } };
}

function conventions({ root, serve, enabled }: Context, options: LaravelMixOptions): Configuration {
  const { manifest: name = 'mix-manifest.json', listed: more = [], resourceRoot } = options;
  const publicPath = resourceRoot === undefined ? undefined : RESOURCE_ROOT;
  const manifest = name ? { name, more, versions: enabled('hashing') && !serve } : undefined;
  return {
    // Mix copies to anywhere in the project.
    output: { assetModuleFilename: mixAssetName, allowOutside: [root] },
    module: publicPath === undefined ? {} : { generator: { asset: { publicPath }, 'asset/resource': { publicPath } } },
    // A Blade template often holds a Vue template, which only this build of Vue can compile.
    resolve: enabled('vue') ? { extensions: ['...', '.vue'], alias: { vue$: 'vue/dist/vue.esm-bundler.js' } } : {},
    optimization: extraction(options),
    plugins: [
      new LaravelMixPlugin(manifest, serve),
      ...(resourceRoot === undefined ? [] : [new ResourceRootPlugin(resourceRoot)]),
    ],
  };
}

/** The conventions of Laravel Mix 6, as a layer of options. An entry's name is its path in `public/`, as in `js/app`. */
export function laravelMix(options: LaravelMixOptions = {}): Options {
  is.check(is.object(SHAPE), options, 'laravelMix');
  const plugins = Object.entries(options.postcss ?? {}).map(([file, own]) =>
    onlyFor(realPath(resolve(options.root ?? '.', file)), own),
  );
  return {
    root: options.root,
    entry: { 'js/app': './resources/js/app' },
    outDir: 'public',
    publicPath: '/',
    devtool: false,
    filenames: { js: BY_NAME, chunk: BY_NAME, css: '[name].css', cssChunk: '[name].css' },
    html: false,
    clean: false,
    splitting: false,
    // With these names, switching it on only adds `?id=` to the manifest's URLs.
    hashing: false,
    copy: { publicDir: false },
    assets: { inlineLimit: 0 },
    define: { prefix: 'MIX_', files: ['.env'] },
    css: { extract: 'entries', ...(plugins.length && { postcss: { plugins } }) },
    devServer: {
      // Laravel's own tools serve an app as NAME.test, or on this address.
      allowedHosts: ['.test', '127.0.0.1'],
      // PHP serves what a template links with asset().
      devMiddleware: { writeToDisk: (path: string) => !/\.(?:js|css|map)$|hot-update/.test(path) },
    },
    fragments: { laravelMix: (context) => conventions(context, options) },
  };
}
