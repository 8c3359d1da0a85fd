import type { Compiler } from 'webpack';

type Terser = typeof import('terser-webpack-plugin');

/** Minifies scripts through terser-webpack-plugin, and moves their licences to files of their own. */
export function minifyWith(compiler: Compiler, settings: (plugin: Terser) => object): void {
  const TerserPlugin = require('terser-webpack-plugin') as Terser;
  const extractComments = { condition: 'some', banner: false, filename: '[file].LICENSE.txt' };
  new TerserPlugin({ extractComments, ...settings(TerserPlugin) } as object).apply(compiler);
}

/** SWC has threads of its own, so workers would only add their start-up time. */
export const minifyWithSwc = (compiler: Compiler, minimizerOptions: object): void =>
  minifyWith(compiler, ({ swcMinify }) => ({ minify: swcMinify, minimizerOptions, parallel: false }));
