import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Options } from 'webpack-prefab';
import { findEntries } from './blocks';
import { conventions } from './fragment';
import type { WordPressOptions } from './options';

/** The conventions of `@wordpress/scripts`, as a layer of options. */
export function wordpress(options: WordPressOptions = {}): Options {
  const { root = '.', source = process.env.WP_SOURCE_PATH ?? 'src' } = options;
  // Both builds may load one source on demand, each in its own format.
  const chunk = `[name]${options.modules ? '.module' : ''}.js?ver=[contenthash]`;
  const devtool = process.env.WP_DEVTOOL;
  return {
    root: options.root,
    entry: () => findEntries(resolve(realpathSync(root), source), Boolean(options.modules)),
    outDir: 'build',
    devtool,
    filenames: {
      js: '[name].js',
      chunk,
      css: '[name].css',
      cssChunk: '[name].css?ver=[contenthash]',
      asset: 'images/[name].[contenthash:8][ext]',
    },
    html: false,
    splitting: false,
    react: !options.modules,
    copy: { publicDir: false },
    define: { files: [] },
    assets: { inlineLimit: 0 },
    // Only the usual extractor can be told to split off `style.scss`.
    // A theme reads the version of a stylesheet from the asset file that comes with its entry's script.
    css: { extract: {}, entryScripts: true },
    // WordPress has no script for React's development JSX.
    scripts: { swc: { jsc: { transform: { react: { development: false } } } } },
    // Translations are collected from the built files.
    minify: { keepComments: /translators:/i, keepNames: ['__', '_n', '_nx', '_x'] },
    // WordPress serves the files, and pages ask this server only for hot updates.
    devServer: !options.modules && { port: 8887, devMiddleware: { writeToDisk: true } },
    ...conventions({ ...options, source }),
    envs: { development: { devtool: devtool ?? 'source-map' } },
  };
}
