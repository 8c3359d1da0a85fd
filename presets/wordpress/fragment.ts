import { posix, resolve } from 'node:path';
import type { Chunk, Compilation, Compiler } from 'webpack';
import { defineFragment } from 'webpack-prefab';
import { CopyPlugin } from './block-files';
import { outputFolders } from './blocks';
import { adoptExtraction, DependencyExtractionWebpackPlugin } from './extraction';
import { schema, type WordPressOptions } from './options';
import { RtlCssPlugin } from './rtl';

const FONT = /\.(?:woff2?|eot|ttf|otf)(?:$|[?#])/i;

/** `style.scss` is for the site as well as the editor, so it gets a file of its own, named after the first entry that has it. */
const sharedStyles = (entries: () => string[]) =>
  ({
    type: 'css/mini-extract',
    test: /[\\/]style(?:\.module)?\.(?:pc|sc|sa|c)ss$/,
    chunks: 'all',
    enforce: true,
    name(_: unknown, chunks: Chunk[]): string | undefined {
      // Rspack does not give the chunks in the order of the entries.
      const names = chunks.map((chunk) => chunk.name);
      const { dir, base } = posix.parse(entries().find((name) => names.includes(name)) ?? names[0] ?? '');
      return base ? posix.join(dir, `style-${base}`) : undefined;
    },
  }) as const;

/** What wp-scripts does that no option can say. */
export const conventions = defineFragment<Required<WordPressOptions>>({
  name: 'wordpress',
  schema,
  defaults: { root: '.', source: 'src', modules: false, copyPhp: false, blocksManifest: false, externals: true },
  config({ source, modules, copyPhp, blocksManifest: manifest, externals }, context) {
    const { root, outDir, mode, serve, host, enabled, bundler, assetName, svgRule } = context;
    const debugs = JSON.stringify(mode !== 'production');
    const sources = {
      // A config that spreads this one may add to the list.
      resolve: { alias: { 'lodash-es': 'lodash' }, extensions: ['...'] },
      module: { rules: [svgRule({ inline: true }), { test: /\.svg$/i, dependency: 'url', type: 'asset/inline' }] },
      plugins: [new bundler.DefinePlugin({ SCRIPT_DEBUG: debugs, 'globalThis.SCRIPT_DEBUG': debugs })],
    };
    if (host) return sources;

    outputFolders.add(outDir);
    const sharesRuntime = serve && !modules;
    const copied = { folder: resolve(root, source), copyPhp, manifest, sharesRuntime };
    let current: Compilation | undefined;
    const followCompilation = ({ hooks }: Compiler): void =>
      hooks.thisCompilation.tap('WordPress', (compilation) => (current = compilation));
    const style = sharedStyles(() => [...(current?.entrypoints.keys() ?? [])]);
    return {
      ...sources,
      output: {
        // As wp-scripts does, whatever the folder.
        ...(enabled('clean') && !serve && { clean: { keep: /^(?:fonts|images)\// } }),
        assetModuleFilename: (data) =>
          assetName(data).replace(/^images(?=\/)/, FONT.test(data.filename ?? '') ? 'fonts' : '$&'),
        ...(modules && { module: true, chunkFormat: 'module', chunkLoading: 'import', library: { type: 'module' } }),
      },
      optimization: {
        runtimeChunk: sharesRuntime && 'single',
        splitChunks: { cacheGroups: { style, default: false } },
      },
      plugins: [
        ...sources.plugins,
        { apply: followCompilation },
        adoptExtraction(context),
        ...(modules ? [] : [new CopyPlugin(context, copied), new RtlCssPlugin(context)]),
        ...(externals ? [new DependencyExtractionWebpackPlugin(context)] : []),
      ],
    };
  },
});
