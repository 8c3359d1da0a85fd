import { posix, resolve } from 'node:path';
import type { Chunk, Configuration, RuleSetRule } from 'webpack';
import { assetNamer } from '../src/config/filenames';
import type { Options } from '../src/config/options';
import { svgForScripts } from '../src/features/scripts/svg-module';
import { CopyPlugin } from '../src/features/wordpress/block-files';
import { findEntries } from '../src/features/wordpress/blocks';
import { DependencyExtractionWebpackPlugin } from '../src/features/wordpress/extraction';
import { WordPressPlugin } from '../src/features/wordpress/plugin';
import { RtlCssPlugin } from '../src/features/wordpress/rtl';
import type { Context } from '../src/kit/project';
import { BUILT_IN_QUERY, ownedBy } from '../src/kit/rules';
import * as is from '../src/shared/schema';
import { realPath } from '../src/shared/util';

export interface WordPressOptions {
  /** The project's folder. @default the working directory */
  root?: string;
  /** The folder that holds the blocks. @default 'src' */
  source?: string;
  /** Makes this the build of the script modules, which goes beside the usual one in an array. @default false */
  modules?: boolean;
  /** Copies all PHP, and not only what a block.json names. @default false */
  copyPhp?: boolean;
  /** Writes `blocks-manifest.php`. @default false */
  blocksManifest?: boolean;
  /** `false` bundles WordPress's packages, and writes no asset files. @default true */
  externals?: boolean;
}

const SHAPE: is.Shape<WordPressOptions> = {
  ...{ root: is.name, source: is.name },
  ...{ modules: is.boolean, copyPhp: is.boolean, blocksManifest: is.boolean, externals: is.boolean },
};

const FONT = /\.(?:woff2?|eot|ttf|otf)(?:$|[?#])/i;

/** `style.scss` is for the site as well as the editor, so it gets a file of its own. */
const sharedStyles = {
  type: 'css/mini-extract',
  test: /[\\/]style(?:\.module)?\.(?:pc|sc|sa|c)ss$/,
  chunks: 'all',
  enforce: true,
  name(_: unknown, [chunk]: Chunk[]): string | undefined {
    const { dir, base } = posix.parse(chunk!.name ?? '');
    return base ? posix.join(dir, `style-${base}`) : undefined;
  },
} as const;

function conventions(
  { root, serve, filename }: Context,
  options: WordPressOptions & { source: string },
): Configuration {
  const { source: folder, modules = false, copyPhp = false, blocksManifest: manifest = false } = options;
  const nameAsset = assetNamer(filename('asset'));
  const sharesRuntime = serve && !modules;
  const svgRules: RuleSetRule[] = [
    svgForScripts(root, '?inline'),
    { test: /\.svg$/i, dependency: 'url', resourceQuery: { not: BUILT_IN_QUERY }, type: 'asset/inline' },
  ];
  return {
    output: {
      assetModuleFilename: (data) =>
        nameAsset(data).replace(/^images(?=\/)/, FONT.test(data.filename ?? '') ? 'fonts' : '$&'),
      ...(modules && { module: true, chunkFormat: 'module', chunkLoading: 'import', library: { type: 'module' } }),
    },
    resolve: { alias: { 'lodash-es': 'lodash' } },
    module: { rules: svgRules.map((rule) => ownedBy({ fragment: 'wordpress', builtIn: true, first: true }, rule)) },
    optimization: {
      runtimeChunk: sharesRuntime && 'single',
      splitChunks: { cacheGroups: { style: { ...sharedStyles }, default: false } },
    },
    plugins: [
      new WordPressPlugin(),
      ...(modules ? [] : [new CopyPlugin({ folder, copyPhp, manifest, sharesRuntime }), new RtlCssPlugin()]),
      ...(options.externals === false ? [] : [new DependencyExtractionWebpackPlugin()]),
    ],
  };
}

/** The conventions of `@wordpress/scripts`, as a layer of options. */
export function wordpress(options: WordPressOptions = {}): Options {
  is.check(is.object(SHAPE), options, 'wordpress');
  const root = realPath(resolve(options.root ?? '.'));
  const source = resolve(root, options.source ?? process.env.WP_SOURCE_PATH ?? 'src');
  // Both builds may load one source on demand, each in its own format.
  const chunk = `[name]${options.modules ? '.module' : ''}.js?ver=[contenthash]`;
  const devtool = process.env.WP_DEVTOOL;
  return {
    root: options.root,
    entry: () => findEntries(root, source, Boolean(options.modules)),
    outDir: 'build',
    devtool,
    filenames: {
      js: '[name].js',
      chunk,
      css: '[name].css',
      cssChunk: '[name].css',
      asset: 'images/[name].[contenthash:8][ext]',
    },
    html: false,
    splitting: false,
    react: !options.modules,
    copy: { publicDir: false },
    define: { files: [] },
    assets: { inlineLimit: 0 },
    // Only the usual extractor can be told to split off `style.scss`.
    css: { extract: {} },
    // SWC would drop a translator's comment inside JSX. WordPress has no script for React's development JSX.
    scripts: { swc: { jsc: { preserveAllComments: true, transform: { react: { development: false } } } } },
    // Translations are collected from the built files.
    minify: { keepComments: /translators:/i, keepNames: ['__', '_n', '_nx', '_x'] },
    clean: { keep: /^(?:fonts|images)\// },
    // WordPress serves the files, and pages ask this server only for hot updates.
    devServer: !options.modules && { port: 8887, devMiddleware: { writeToDisk: true } },
    fragments: { wordpress: (context) => conventions(context, { ...options, source }) },
    envs: { development: { devtool: devtool ?? 'source-map' } },
  };
}
