// Takes the place of `@symfony/webpack-encore`, so that a config goes on making its calls at each build.

import type { Configuration, PathData } from 'webpack';
import { defineFragment, merge, type Context, type Layer } from 'webpack-prefab';
import { patternsFor } from './copies';
import { symfony } from './index';
import { languageMethods } from './language-methods';
import { outputMethods } from './output-methods';
import { filled, Recipe } from './recipe';

type Methods = ReturnType<typeof outputMethods> & ReturnType<typeof languageMethods>;

export type Encore<Config = Configuration> = {
  [Name in keyof Methods]: (...args: Parameters<Methods[Name]>) => Encore<Config>;
} & Record<'isProduction' | 'isDev' | 'isDevServer' | 'isRuntimeEnvironmentConfigured', () => boolean> & {
    configureRuntimeEnvironment(environment: string): void;
    when(condition: unknown, then: (encore: Encore<Config>) => unknown): Encore<Config>;
    reset(): void;
    getWebpackConfig(): Config;
  };

const FOLDERS = {
  images: /\.(?:png|jpe?g|gif|ico|svg|webp|avif)(?:[?#]|$)/i,
  fonts: /\.(?:woff2?|[to]tf|eot)(?:[?#]|$)/i,
};

/** The names that Encore gives. A template may ask the manifest for `build/images/logo.png`. */
function namesOf({ names, versioned }: Recipe): Layer {
  const hash = versioned ? '.[contenthash]' : '';
  const { js = `[name]${hash}.js`, css = `[name]${hash}.css` } = names;
  const assetModuleFilename = ({ filename = '' }: PathData): string => {
    const folder = (['images', 'fonts'] as const).find((each) => FOLDERS[each].test(filename)) ?? 'assets';
    // Up to version 0.33 these were patterns of file-loader, whose [ext] has no dot.
    return names[folder]?.replace('.[ext]', '[ext]') ?? `${folder}/[name].[contenthash][ext]`;
  };
  return {
    filenames: { js, chunk: js, css, cssChunk: css },
    fragments: { encoreNames: { output: { assetModuleFilename } } },
  };
}

/** Our splitting takes over where the config only asks for some. Settings of its own mean what they do in webpack. */
function chunksOf({ splitsEntries, splitChunks, cacheGroups, sharesRuntime }: Recipe): [Layer, Configuration] {
  const isOurs = splitsEntries && !splitChunks && !Object.keys(cacheGroups).length;
  const own = filled(splitChunks, { chunks: splitsEntries ? 'all' : 'async', cacheGroups });
  return [
    !isOurs && { splitting: false },
    { optimization: { runtimeChunk: sharesRuntime && 'single', ...(!isOurs && { splitChunks: own }) } },
  ];
}

const warnings = defineFragment<{ unmoved: string[] }>({
  name: 'encore',
  defaults: { unmoved: [] },
  config: ({ unmoved }, { bundler, onAssets }) => ({
    plugins: [
      onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_REPORT, (compilation) => {
        const cure = 'Remove it, and say it in options or in plain webpack if you need it.';
        for (const what of unmoved)
          compilation.warnings.push(new bundler.WebpackError(`${what} has no effect. ${cure}`));
      }),
    ],
  }),
});

function configOf(recipe: Recipe, createConfig: (...layers: Layer[]) => object): Configuration {
  const { entry, publicPath, keyPrefix = publicPath.replace(/^\//, ''), controllers, unmoved } = recipe;
  const [splitting, optimization] = chunksOf(recipe);
  const patterns = recipe.copies.flatMap((copy) => patternsFor(copy, recipe.versioned));
  const ours = createConfig(
    { ...symfony({ controllers }), entry, publicPath, manifest: { keyPrefix } },
    { copy: { patterns }, css: recipe.postcss ? {} : { postcss: false } },
    [namesOf(recipe), splitting, recipe.layers, warnings({ unmoved })],
  );
  const plugins = recipe.plugins.toSorted((a, b) => b.priority - a.priority).map(({ plugin }) => plugin);
  // A config may go on to add to these.
  const open = { resolve: { alias: {} }, externals: [], plugins } as Configuration;
  return merge(ours as Configuration, optimization, open, ...recipe.merged);
}

/** Encore is one object, whichever file imports it. A config that is loaded again starts afresh. */
const shared: { recipe?: Recipe; isFinished?: boolean } = {};

/** `finish` makes the config. `init` gives one that only looks at the recipe. */
export function builder<Config>(context: Recipe['context'], finish: (recipe: Recipe) => Config): Encore<Config> {
  const reset = (): void => void Object.assign(shared, { recipe: new Recipe(context), isFinished: false });
  if (shared.isFinished !== false) reset();
  const own = {
    isProduction: () => context.mode === 'production',
    isDev: () => context.mode !== 'production',
    isDevServer: () => context.serve,
    isRuntimeEnvironmentConfigured: () => true,
    configureRuntimeEnvironment: () => {},
    when(condition: unknown, then: (given: unknown) => unknown) {
      if (typeof condition === 'function' ? condition(self) : condition) then(self);
      return self;
    },
    reset,
    getWebpackConfig: () => ((shared.isFinished = true), finish(shared.recipe!)),
  };
  const call = (name: string, args: unknown[]): void => {
    const recipe = shared.recipe!;
    const method = Reflect.get({ ...outputMethods(recipe), ...languageMethods(recipe) }, name) as unknown;
    recipe.method = name;
    if (typeof method === 'function') method(...args);
    else recipe.unmoved.push(`${name}(${typeof args[0] === 'string' ? `'${args[0]}'` : ''})`);
  };
  const get = (_: unknown, key: string | symbol): unknown =>
    typeof key === 'string' && /^(?:add|auto|clea|configure|copy|disable|enable|set|split)/.test(key) && !(key in own)
      ? (...args: unknown[]) => (call(key, args), self)
      : Reflect.get(own, key);
  const self = new Proxy(own, { get }) as unknown as Encore<Config>;
  return self;
}

/** An object with Encore's methods. `createConfig` is that of either engine, and `layers` go on top of what the calls ask for. */
export function encore<Config extends object>(
  createConfig: (...layers: Layer[]) => Config,
  ...layers: Layer[]
): Encore<Config> {
  let context!: Context;
  const asking = defineFragment({ name: 'encore', config: (_, given) => ((context = given), {}) });
  createConfig({ entry: {}, html: false }, ...layers, asking());
  return builder(context, (recipe) => configOf(recipe, (...own) => createConfig(...own, ...layers)) as Config);
}
