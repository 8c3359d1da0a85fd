import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { Configuration } from 'webpack';
import { defineFragment, merge, readEnv, type Context, type Layer } from 'webpack-prefab';
import { mix } from './api';
import { layersOf } from './layers';
import { current, Recipe, type Given } from './recipe';

/** A Mix plugin requires `laravel-mix` to add its method, and then reads two globals. */
function greetPlugins(load: NodeJS.Require, recipe: Recipe, { findPackage, serve }: Context): void {
  const theirs = findPackage('laravel-mix');
  if (theirs) load.cache[theirs] = { id: theirs, filename: theirs, loaded: true, exports: mix } as NodeJS.Module;
  const used = (name: string): unknown => recipe.components.get(name) ?? recipe.switches.get(name);
  Object.assign(globalThis, {
    Config: recipe.config,
    Mix: {
      ...{
        api: mix,
        config: recipe.config,
        inProduction: () => mix.inProduction(),
        paths: { root: (path = '') => resolve(path) },
      },
      isWatching: () => serve || process.argv.includes('--watch'),
      isUsing: (name: string) => (name === 'hmr' ? serve : Boolean(used(name))),
      components: { get: used, has: (name: string) => Boolean(used(name)) },
    },
  });
}

/**
 * Runs a Mix file, and gives the config that it asks for. `createConfig` is that of either engine, and `layers` go on top.
 * Paths count from the working directory, as they do in Mix.
 */
export async function fromMixFile<Config extends object>(
  createConfig: (...layers: Layer[]) => Config,
  file = 'webpack.mix.js',
  ...layers: Layer[]
): Promise<Config> {
  let context!: Context;
  const asking = defineFragment({ name: 'mixFile', config: (_, given) => ((context = given), {}) });
  createConfig({ entry: {}, html: false }, ...layers, asking());
  const mode = context.host === 'jest' || context.host === 'vitest' ? process.env.NODE_ENV : context.mode;
  Object.assign(process.env, readEnv(['.env']), mode && { NODE_ENV: mode });

  const recipe = (current.recipe = new Recipe(existsSync('artisan')));
  const load = createRequire(resolve(file));
  greetPlugins(load, recipe, context);
  delete load.cache[load.resolve(resolve(file))];
  const exported = load(resolve(file)) as { default?: unknown };
  const run = exported.default ?? exported;
  // `mix` has a method `then`, so it must not be awaited.
  for (const step of [
    ...(typeof run === 'function' ? [() => run(mix) as unknown] : []),
    ...(context.host ? [] : recipe.before),
  ]) {
    const result = step();
    if (result !== mix) await result;
  }

  const components = [...new Set(recipe.components.values())];
  for (const component of components) component.boot?.();
  recipe.babel.push(...components.map((each) => each.babelConfig?.() ?? {}));
  const [{ version } = {}] = (recipe.switches.get('vue') ?? []) as Given[];
  if (version === 2) throw new Error(`${file} asks for Vue 2, which webpack-prefab does not compile. Move to Vue 3.`);

  const added = components.map((each) => ({
    module: { rules: [each.webpackRules?.() ?? []].flat() },
    plugins: [each.webpackPlugins?.() ?? []].flat(),
  }));
  let config = merge(
    createConfig(layersOf(recipe, context), ...layers) as Configuration,
    ...(added as Configuration[]),
  );
  for (const component of components) component.webpackConfig?.(config);
  for (const each of recipe.merged)
    config = merge(config, typeof each === 'function' ? each(context.bundler, config) : each);
  for (const change of recipe.overrides) change(config);
  return config as Config;
}
