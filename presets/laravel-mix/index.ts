import { resolve } from 'node:path';
import type { Options } from 'webpack-prefab';
import { BY_NAME, conventions } from './fragment';
import type { LaravelMixOptions } from './options';
import { onlyFor } from './postcss';

/** The conventions of Laravel Mix 6, as a layer of options. An entry's name is its path in `public/`, as in `js/app`. */
export function laravelMix(options: LaravelMixOptions = {}): Options {
  const plugins = Object.entries(options.postcss ?? {}).map(([file, own]) =>
    onlyFor(resolve(options.root ?? '.', file), own),
  );
  return {
    root: options.root,
    entry: { 'js/app': './resources/js/app' },
    outDir: 'public',
    publicPath: '/',
    devtool: false,
    filenames: { js: BY_NAME, chunk: BY_NAME, css: '[name].css', cssChunk: '[name].css?id=[contenthash]' },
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
    ...conventions(options),
  };
}
