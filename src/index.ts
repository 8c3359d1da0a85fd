import type { Configuration } from 'webpack';
import { configFor } from './config/create-config';
import type { Options } from './config/options';
import { refusedByRspack } from './engine/right-bundler';
import { webpackEngine } from './engine/webpack/engine';

export { merge } from 'webpack-merge';
export type { EnvOptions, Options } from './config/options';
export type { Context, Fragment } from './kit/project';
export type * from './option-types';

/**
 * Builds a webpack configuration from layers of options, of which later ones win.
 * With no arguments it builds `./src` into `dist/`.
 */
export function createConfig(...layers: Options[]): Configuration {
  return refusedByRspack(configFor(webpackEngine, layers));
}
