// What a config is to a test runner or to Storybook: its ways to read sources, without all that makes a site of them.

import type { Configuration } from 'webpack';
import type { Host } from '../kit/context';
import { toArray } from '../shared/util';
import type { Placed } from './layers';
import type { Options } from './options';

const NO_SITE: Options = {
  ...{ html: false, copy: false, clean: false, cache: false, devServer: false, splitting: false, minify: false },
  ...{ purge: false, integrity: false, manifest: false, budgets: false, analyze: false, typeCheck: false },
  ...{ licenses: false, retry: false },
};

/** The user's layers of options, between those that a host needs. */
export function layersFor(host: Host | undefined, layers: Placed<Options>[]): Placed<Options>[] {
  if (!host) return layers;
  const own = (options: Options): Placed<Options> => ({ place: host, options });
  if (host === 'storybook')
    return [...layers, own({ ...NO_SITE, hashing: false, report: false, css: { extract: false } })];
  return [
    // A unit test wants readable class names, and must not get the variables of production.
    own({ envs: { test: { extends: 'development' } } }),
    ...layers,
    own({ ...NO_SITE, vue: false, devtool: 'source-map', css: { extract: true }, scripts: { polyfills: false } }),
  ];
}

/** The plugins of fragments, which know of the host. By their `apply`, since webpack-merge copies a plugin that is a plain object. */
const ofFragments = new WeakSet<object>();
const applyOf = (plugin: unknown): object => (Object(plugin) as { apply?: object }).apply ?? {};

export function markPlugins(config: Configuration): Configuration {
  for (const plugin of toArray<unknown>(config.plugins)) ofFragments.add(applyOf(plugin));
  return config;
}

/** Of the user's plugins, these say what a source means. Any other might write files. */
const ABOUT_SOURCES = /^(?:Define|Environment|Provide|NormalModuleReplacement|VueLoader)Plugin$|^Dotenv$|CssExtract/;

export const pluginsForSources = ({ plugins = [] }: Configuration): NonNullable<Configuration['plugins']> =>
  plugins.filter((plugin) => {
    const { name = plugin && plugin.constructor.name } = Object(plugin) as { name?: string };
    return ofFragments.has(applyOf(plugin)) || ABOUT_SOURCES.test(String(name));
  });
