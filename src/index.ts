import type { Configuration } from 'webpack';
import { configFor } from './config/create-config';
import type { Layer } from './config/options';
import { refusedByRspack } from './engine/right-bundler';
import { webpackEngine } from './engine/webpack/engine';

export { merge } from 'webpack-merge';
export type { EnvOptions, Layer, Options } from './config/options';
export { readEnv } from './features/define/public-env';
export type { Context, Fragment } from './kit/context';
export { defineFragment } from './kit/fragment';
export type * from './option-types';
export { readJson } from './shared/json';

/**
 * Builds a webpack configuration from layers of options, of which later ones win.
 * With no arguments it builds `./src` into `dist/`.
 */
export function createConfig(...layers: Layer[]): Configuration {
  return refusedByRspack(configFor(webpackEngine, layers));
}
