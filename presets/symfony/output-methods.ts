// Encore's methods for what is built, where it goes, and how it is served.

import { dirname, resolve } from 'node:path';
import type { Configuration, RuleSetRule } from 'webpack';
import { readJson } from 'webpack-prefab';
import type { Copy } from './copies';
import { filled, type Given, type Recipe } from './recipe';

type Callback = (options: never) => unknown;
type Sources = string | string[];

const withSlash = (path: string): string => path.replace(/\/?$/, '/');
const isEmpty = (value: unknown): boolean => value?.constructor === Object && !Object.keys(value).length;

export function outputMethods(recipe: Recipe) {
  const { mode, serve, root } = recipe.context;
  const merge = (config: Configuration): unknown => recipe.merged.push(config);
  const addEntry = (name: string, sources: Sources): unknown => (recipe.entry[name] = sources);
  const addRule = (rule: RuleSetRule): unknown => merge({ module: { rules: [rule] } });
  const ownPlugin = (name: 'ProvidePlugin' | 'DefinePlugin', options: Given): unknown =>
    recipe.set({
      fragments: {
        [`encore${name}${recipe.layers.length}`]: ({ bundler }: { bundler: typeof import('webpack') }) => ({
          plugins: [new bundler[name](options as never)],
        }),
      },
    });
  const assetRule =
    (kind: 'images' | 'fonts') =>
    (options: { filename?: string; type?: string; maxSize?: number } = {}, callback?: Callback): void => {
      const { filename, type = 'asset/resource', maxSize = 8096, ...rest } = options;
      recipe.names[kind] = filename;
      if (type === 'asset') recipe.set({ assets: { inlineLimit: maxSize } });
      recipe.rest({ ...rest, ...filled(callback), ...(!/^asset(?:\/resource)?$/.test(type) && { type }) }, 'enabled');
    };

  return {
    setOutputPath: (outDir: string) => recipe.set({ outDir }),
    setPublicPath: (path: string) => (recipe.publicPath = withSlash(path)),
    setManifestKeyPrefix: (prefix: string) => (recipe.keyPrefix = prefix && withSlash(prefix)),
    configureManifestPlugin(callback: Callback) {
      const { fileName, basePath = recipe.keyPrefix, ...rest } = filled(callback);
      recipe.keyPrefix = basePath as string | undefined;
      recipe.set({ manifest: { filename: fileName } });
      recipe.rest(rest);
    },
    configureFilenames: (names: Recipe['names']) => Object.assign(recipe.names, names),
    configureImageRule: assetRule('images'),
    configureFontRule: assetRule('fonts'),
    enableVersioning: (on = true) => (recipe.versioned = Boolean(on)),
    enableSourceMaps: (on = true) => mode === 'production' && recipe.set({ devtool: Boolean(on) && 'source-map' }),
    enableIntegrityHashes(on = true, algorithms: Sources = []) {
      recipe.set({ integrity: Boolean(on) });
      if ([algorithms].flat().some((each) => each !== 'sha384'))
        recipe.unmoved.push('Any algorithm of enableIntegrityHashes() but sha384');
    },
    cleanupOutputBeforeBuild(given?: Callback | string[]) {
      // Up to Encore 4 it took a list of globs. We then remove only what an earlier build wrote.
      const { keep, ...rest } = Array.isArray(given) ? ({ paths: given } as Given) : filled(given);
      if (isEmpty(rest)) recipe.layers.push({ clean: true }, Boolean(keep) && { clean: { keep: [keep as string] } });
      recipe.rest(rest);
    },

    addEntry,
    addStyleEntry: addEntry,
    addEntries: (entries: Record<string, Sources>) => Object.assign(recipe.entry, entries),
    enableStimulusBridge(controllers: string) {
      const file = resolve(root, (recipe.controllers = controllers));
      const { entrypoints = {} } = readJson(file) as { entrypoints?: Record<string, string> };
      for (const [name, path] of Object.entries(entrypoints)) addEntry(name, resolve(dirname(file), path));
    },
    copyFiles: (copies: Copy | Copy[]) => recipe.copies.push(...[copies].flat()),

    enableSingleRuntimeChunk: () => (recipe.sharesRuntime = true),
    disableSingleRuntimeChunk: () => (recipe.sharesRuntime = false),
    splitEntryChunks: () => (recipe.splitsEntries = true),
    configureSplitChunks: (callback: Callback) => (recipe.splitChunks = callback),
    addCacheGroup(name: string, { node_modules: packages, ...options }: Given & { node_modules?: string[] }) {
      const test = ({ resource = '' }): boolean =>
        packages!.some((each) => resource.replaceAll('\\', '/').includes(`/node_modules/${each}/`));
      recipe.cacheGroups[name] = { name, chunks: 'all', enforce: true, ...options, ...(packages && { test }) };
    },

    addPlugin: (plugin: unknown, priority = 0) => recipe.plugins.push({ plugin, priority }),
    addRule,
    addLoader: addRule,
    addAliases: (alias: Record<string, Sources | false>) => merge({ resolve: { alias } }),
    addExternals: (externals: Configuration['externals']) => merge({ externals: [externals].flat() as string[] }),
    autoProvideVariables: (variables: Record<string, Sources>) => ownPlugin('ProvidePlugin', variables),
    autoProvidejQuery() {
      const { dependencies, devDependencies } = readJson(resolve(root, 'package.json')) as Record<string, Given>;
      // From version 4 on, a bundler gets jQuery as an ES module.
      const isModule = /^\D*[4-9]/.test(String({ ...devDependencies, ...dependencies }.jquery));
      const jquery = isModule ? ['jquery', 'default'] : 'jquery';
      ownPlugin('ProvidePlugin', { $: jquery, jQuery: jquery, 'window.jQuery': jquery });
    },
    configureDefinePlugin(callback: Callback) {
      const { 'process.env': variables, ...constants } = filled(callback, { 'process.env': {} });
      const members =
        typeof variables === 'string'
          ? [['process.env', variables]]
          : Object.entries(variables ?? {}).map(([name, value]) => [`process.env.${name}`, value]);
      ownPlugin('DefinePlugin', { ...constants, ...(Object.fromEntries(members) as Given) });
    },

    configureTerserPlugin(callback: Callback) {
      const { terserOptions, ...rest } = filled(callback, { terserOptions: { compress: {} } });
      const { compress, ...others } = (terserOptions ?? {}) as Given;
      const { drop_console: drops, ...more } = Object(compress) as Given;
      if (drops) recipe.set({ minify: { dropConsole: true } });
      recipe.rest({ ...rest, ...others, ...more }, 'parallel', 'cache');
    },
    configureCssMinimizerPlugin: (callback: Callback) => recipe.rest(filled(callback), 'parallel'),
    configureWatchOptions: (callback: Callback) => merge({ watchOptions: filled(callback) }),
    configureDevServerOptions(callback: Callback) {
      const { https, ...given } = filled(callback, { static: {}, headers: {}, client: {} });
      const options = Object.fromEntries(Object.entries(given).filter(([, value]) => !isEmpty(value)));
      const server = https === true ? 'https' : { type: 'https', options: https };
      if (serve) recipe.set({ devServer: { ...(Boolean(https) && { server }), ...options } });
    },
    enableBuildCache: (_dependencies?: Given, callback?: Callback) => recipe.rest(filled(callback)),
    // The preset prints its own report, and sends no notification.
    configureFriendlyErrorsPlugin: (_callback: Callback) => {},
    enableBuildNotifications: (_on?: boolean, _callback?: Callback) => {},
  };
}
