import type { EnvOptions } from '../src/config/options';

/** Quick rebuilds and readable output. */
export const development: EnvOptions = {
  mode: 'development',
  devtool: 'cheap-module-source-map',
  hashing: false,
  minify: false,
};

/** What you deploy: hashed, minified and without source maps. */
export const production: EnvOptions = { mode: 'production', devtool: false };

/** Production with source maps. */
export const staging: EnvOptions = { extends: 'production', devtool: 'source-map' };

/** Production mode with stable names and readable code, for end-to-end tests. */
export const test: EnvOptions = { extends: 'production', hashing: false, minify: false, cache: false };

/** Production with a treemap of the bundle. */
export const analyze: EnvOptions = { extends: 'production', analyze: true };
