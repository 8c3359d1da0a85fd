import { resolve } from 'node:path';
import type { AcceptedPlugin } from 'postcss';
import type { Compiler } from 'webpack';
import { defineFragment } from 'webpack-prefab';
import type { Given, Recipe } from './recipe';

/** Those that are read, and those that only change what Mix says, or do what the preset does. */
const KNOWN_OPTIONS =
  /^(?:processCssUrls|postCss|hmrOptions|manifest|publicPath|resourceRoot|runtimeChunkPath|terser|notifications|clearConsole|legacyNodePolyfills|assetModules|imgLoaderOptions)$/;

function notices({ config, switches }: Recipe, watches: boolean): string[] {
  const unread = Object.keys(config).filter((key) => !KNOWN_OPTIONS.test(key));
  return [
    ...(unread.length ? [`mix.options() has ${unread.join(', ')}, which has no effect here.`] : []),
    ...(watches && switches.has('browserSync')
      ? ['mix.browserSync() has no effect here. Run browser-sync beside this, or use the dev server.']
      : []),
  ];
}

/** What a Mix file asks for that no option can say. */
export const tasks = defineFragment<{
  recipe: () => Recipe;
  compiled: string[];
  derived: [name: string, of: string][];
}>({
  name: 'mixFile',
  config(options, { bundler, host, outDir, targets, onAssets, styleLoaders }) {
    const recipe = options.recipe!();
    const [{ runtimeOnly } = {}] = (recipe.switches.get('vue') ?? []) as Given[];
    const stylus = [...recipe.styles].filter(([, { language }]) => language === 'stylus');
    const rules = stylus.map(([file, { options: own }]) => ({
      test: file,
      use: styleLoaders({ extract: true, loaders: [{ loader: 'stylus-loader', options: own }] }),
    }));
    // After the files are joined, and before they are minified.
    const compiling = onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE - 10, async (compilation) => {
      for (const { name, source } of options.compiled!.flatMap((each) => compilation.getAsset(each) ?? [])) {
        const settings = {
          filename: name,
          swcrc: false,
          isModule: false,
          jsc: { parser: { syntax: 'ecmascript', jsx: true } },
        } as const;
        compilation.updateAsset(
          name,
          new bundler.sources.RawSource(
            (
              await (require('@swc/core') as typeof import('@swc/core')).transform(source.source().toString(), {
                ...settings,
                env: { targets: [...targets] },
              })
            ).code,
          ),
        );
      }
    });
    // The stylesheets still have their `rtl:` comments then.
    const deriving = onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_COUNT, async (compilation) => {
      const { Processor } = require('postcss') as typeof import('postcss');
      for (const [name, from] of options.derived!) {
        const asset = compilation.getAssets().find((each) => resolve(outDir, each.name) === from);
        if (!asset) continue;
        const processor = new Processor(recipe.styles.get(from)!.plugins as AcceptedPlugin[]);
        const { css } = await processor.process(asset.source.buffer(), { from, map: false });
        compilation.emitAsset(name, new bundler.sources.RawSource(css), { derivedFrom: asset.name });
      }
    });
    function apply(compiler: Compiler): void {
      for (const notice of notices(recipe, Boolean(compiler.options.watch)))
        compiler.getInfrastructureLogger('mix').warn(notice);
      compiler.hooks.done.tapPromise('PrefabMix', async (stats) => {
        for (const callback of recipe.after) await callback(stats);
      });
    }
    return {
      module: { rules },
      resolve: runtimeOnly ? { alias: { vue$: 'vue/dist/vue.runtime.esm-bundler.js' } } : {},
      plugins: host ? [] : [compiling, ...(options.derived!.length ? [deriving] : []), { apply }],
    };
  },
});
