import type { Configuration, RspackPluginInstance, RuleSetRule, RuleSetUseItem, Compilation } from '@rspack/core';
import { configFor } from './config/create-config';
import type * as Common from './config/options';
import { rspackEngine } from './engine/rspack/engine';
import type * as Portable from './kit/context';
import { defineFragment as definePortable, type DefineFragment, type FragmentCall } from './kit/fragment';

export { merge } from 'webpack-merge';
export { readEnv } from './features/define/public-env';
export type * from './option-types';
export { readJson } from './shared/json';

interface OwnMembers {
  /** The engine's own module, for plugins such as `bundler.DefinePlugin`. */
  readonly bundler: typeof import('@rspack/core').rspack;
  /** A complete `use` for a stylesheet language, given the loaders that turn it into CSS. */
  styleLoaders(options?: { modules?: boolean; extract?: boolean; loaders?: RuleSetUseItem[] }): RuleSetUseItem[];
  /** A complete `use` for a script language, given the loaders that turn it into JavaScript or JSX. */
  scriptLoaders(options?: { loaders?: RuleSetUseItem[] }): RuleSetUseItem[];
  /** A rule that gives every script `import url, { ReactComponent } from './a.svg'`. */
  svgRule(options?: { inline?: boolean }): RuleSetRule;
  /** A plugin that runs at one `Compilation.PROCESS_ASSETS_STAGE_*` of each build. */
  onAssets(stage: number, run: (compilation: Compilation) => void | Promise<void>): RspackPluginInstance;
  /** A plugin that runs only under the dev server and `preview`. */
  onServe(setUp: (server: Portable.DevServer) => void): RspackPluginInstance;
}

/** What a fragment knows about the build. */
export interface Context extends Omit<Portable.Context, keyof OwnMembers>, OwnMembers {}

/** `false` drops a fragment, an object is merged on top of it, and a function replaces it. */
export type Fragment = false | Configuration | ((context: Context, base: Configuration) => Configuration);

/** From a preset that was typed with `webpack-prefab`. A second signature would leave the arguments of a function untyped. */
type PortableFragment = Portable.FragmentConfig | CallableFunction | FragmentCall;

interface OwnOptions {
  /** Rspack's `entry`, or a glob that gives an entry and a page per file. @default src/index.*, else src/main.* */
  entry?: Configuration['entry'] | Common.Options['entry'];
  /** Drops, extends, replaces or adds fragments, by name. @default {} */
  fragments?: Record<string, Fragment | PortableFragment | undefined>;
}

/** A preset. */
export interface EnvOptions extends Omit<Common.EnvOptions, keyof OwnOptions>, OwnOptions {}

export interface Options extends Omit<Common.Options, keyof OwnOptions | 'envs' | 'hosts'>, OwnOptions {
  /** Your own presets. A built-in name adds to that preset. @default {} */
  envs?: Record<string, Common.Nested<EnvOptions>>;
  /** More options for `jest`, `vitest` or `storybook`. @default {} */
  hosts?: Partial<Record<Portable.Host, Common.Nested<Omit<EnvOptions, 'extends' | 'mode'>>>>;
}

/** Options, a list of layers, or nothing. */
export type Layer = Common.Nested<Options>;

/** For a fragment that needs Rspack's own settings. One from `webpack-prefab` serves both engines. */
export const defineFragment = definePortable as unknown as DefineFragment<Context, Configuration>;

/**
 * Builds an Rspack configuration from layers of options, of which later ones win.
 * With no arguments it builds `./src` into `dist/`.
 */
export function createConfig(...layers: Layer[]): Configuration {
  return configFor(rspackEngine, layers as Common.Layer[]) as Configuration;
}
