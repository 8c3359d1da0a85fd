import type { Configuration, RuleSetUseItem } from '@rspack/core';
import { configFor } from './config/create-config';
import type * as Common from './config/options';
import { rspackEngine } from './engine/rspack/engine';
import type { Context as CommonContext } from './kit/project';
import { assertPeers } from './shared/peers';

export { merge } from 'webpack-merge';
export type * from './option-types';

/** What a fragment knows about the build. */
export interface Context extends Omit<CommonContext, 'styleLoaders'> {
  /** A complete `use` for a stylesheet language, given the loaders that turn it into CSS. */
  styleLoaders(options?: { modules?: boolean; loaders?: RuleSetUseItem[] }): RuleSetUseItem[];
}

/** `false` drops a fragment, an object is merged on top of it, and a function replaces it. */
export type Fragment = false | Configuration | ((context: Context, base: Configuration) => Configuration);

interface OwnOptions {
  /** Rspack's `entry`, or a glob that gives an entry and a page per file. @default src/index.*, else src/main.* */
  entry?: Configuration['entry'];
  /** Drops, extends, replaces or adds fragments, by name. @default {} */
  fragments?: Record<string, Fragment | undefined>;
}

/** A preset. */
export interface EnvOptions extends Omit<Common.EnvOptions, keyof OwnOptions>, OwnOptions {}

export interface Options extends Omit<Common.Options, keyof OwnOptions | 'envs'>, OwnOptions {
  /** Your own presets. A built-in name adds to that preset. @default {} */
  envs?: Record<string, EnvOptions>;
}

/**
 * Builds an Rspack configuration from layers of options, of which later ones win.
 * With no arguments it builds `./src` into `dist/`.
 */
export function createConfig(...layers: Options[]): Configuration;
/** The first layer may be a preset that was typed for webpack, as those of `webpack-prefab/presets` are. */
export function createConfig(preset: Common.Options, ...layers: Options[]): Configuration;
export function createConfig(...layers: (Options | Common.Options)[]): Configuration;
export function createConfig(...layers: (Options | Common.Options)[]): Configuration {
  assertPeers(process.cwd(), 'webpack-prefab/rspack', ['@rspack/core']);
  return configFor(rspackEngine, layers as Common.Options[]) as Configuration;
}
