import type { Compiler } from 'webpack';

type Terser = typeof import('terser-webpack-plugin');

/** Minifies scripts through terser-webpack-plugin, and moves their licences to files of their own. */
export function minifyWith(compiler: Compiler, settings: (plugin: Terser) => object): void {
  const TerserPlugin = require('terser-webpack-plugin') as Terser;
  const extractComments = { condition: 'some', banner: false, filename: '[file].LICENSE.txt' };
  // These options are ours, and checking them would load and run a schema compiler: a quarter of a small build's time.
  const { needValidate, disableValidation, enableValidation } =
    require('schema-utils') as typeof import('schema-utils');
  const validates = needValidate();
  if (validates) disableValidation();
  const plugin = new TerserPlugin({ extractComments, ...settings(TerserPlugin) } as object);
  if (validates) enableValidation();
  plugin.apply(compiler);
}

/** SWC has threads of its own, so workers would only add their start-up time. */
export const minifyWithSwc = (compiler: Compiler, minimizerOptions: object): void =>
  minifyWith(compiler, ({ swcMinify }) => ({ minify: swcMinify, minimizerOptions, parallel: false }));
