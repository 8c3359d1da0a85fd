import type { Configuration } from 'webpack';
import type { Context } from 'webpack-prefab';

/** Gathers the styles of Vue components in one stylesheet. If an entry writes that too, they go at its end. */
export function vueStyles(name: string, { bundler, fileTypes, onAssets, styleLoaders }: Context): Configuration {
  const own = `${name}.vue`;
  const ruleFor = (resourceQuery: RegExp, modules: boolean): object => ({
    ...{ test: fileTypes.stylesheet, resourceQuery, type: 'javascript/auto' },
    use: styleLoaders({ modules, extract: true }),
  });
  const group = { name: own, type: 'css/mini-extract', test: /\.vue\b/, chunks: 'all', enforce: true } as const;
  const placing = onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_ADDITIONS, (compilation) => {
    const [gathered, file] = [compilation.getAsset(`${own}.css`), `${name}.css`];
    if (!gathered) return;
    const existing = compilation.getAsset(file);
    if (!existing) return compilation.renameAsset(gathered.name, file);
    compilation.updateAsset(file, new bundler.sources.ConcatSource(existing.source, gathered.source));
    compilation.deleteAsset(gathered.name);
  });
  return {
    module: { rules: [ruleFor(/^\?vue&.*&module\b/, true), ruleFor(/^\?vue&(?!.*&module\b)/, false)] },
    optimization: { splitChunks: { cacheGroups: { vueStyles: group } } },
    plugins: [placing],
  };
}
