import type { Configuration, RuleSetUseItem } from 'webpack';
import type { AssetsOptions } from '../fragments/assets';
import type { BudgetsOptions } from '../fragments/budgets';
import type { CacheOptions } from '../fragments/cache';
import type { CleanOptions } from '../fragments/clean';
import type { CopyOptions } from '../fragments/copy';
import type { DataOptions } from '../fragments/data';
import type { DefineOptions } from '../fragments/define';
import type { DevServerOptions } from '../fragments/dev-server';
import type { HashingOptions } from '../fragments/hashing';
import type { HtmlOptions } from '../fragments/html';
import type { ImagesOptions } from '../fragments/images';
import type { ManifestOptions } from '../fragments/manifest';
import type { MinifyOptions } from '../fragments/minify';
import type { PurgeOptions } from '../fragments/purge';
import type { ScriptsOptions } from '../fragments/scripts';
import type { SplittingOptions } from '../fragments/splitting';
import type { CssOptions } from '../styles/options';

export type Mode = 'development' | 'production';
export type Kind = 'app' | 'library' | 'ssr';
type NoOptions = Record<string, never>;

/** webpack file name patterns, relative to `outDir`. Without `hashing`, the defaults have no `[contenthash]`. */
export interface Filenames {
  /** @default 'js/[name].[contenthash].js'; for a library '[name].mjs', '[name].cjs' or '[name].umd.js' */
  js?: string;
  /** @default 'css/[name].[contenthash].css' */
  css?: string;
  /** Scripts that load on demand. @default the default of `js` */
  chunk?: string;
  /** Stylesheets that load on demand. @default the default of `css` */
  cssChunk?: string;
  /** @default 'assets/[name].[contenthash][ext]' */
  asset?: string;
}

export interface LibraryOptions {
  /** The global that a UMD build defines. @default the package's name, in camelCase */
  name?: string;
  /** @default 'esm' */
  format?: 'esm' | 'cjs' | 'umd';
  /** The global that holds each dependency, for UMD: `{ react: 'React' }`. @default {} */
  globals?: Record<string, string>;
}

/** What a fragment knows about the build. */
export interface Context {
  /** The name of the preset. */
  readonly env: string;
  readonly mode: Mode;
  readonly kind: Kind;
  /** Absolute. */
  readonly root: string;
  /** Whether the dev server is running. */
  readonly serve: boolean;
  /** Absolute. */
  readonly outDir: string;
  /** `'auto'` where URLs are relative. */
  readonly publicPath: string;
  /** The browsers to build for, as browserslist names them: `'chrome 107'`. */
  readonly targets: readonly string[];
  /** Whether a fragment is on. */
  enabled(name: string): boolean;
  /** The file name pattern for one kind of output. */
  filename(key: keyof Filenames): string;
  /** A complete `use` for a stylesheet language, given the loaders that turn it into CSS. */
  styleLoaders(options?: { modules?: boolean; loaders?: RuleSetUseItem[] }): RuleSetUseItem[];
}

/** `false` drops a fragment, an object is merged on top of it, and a function replaces it. */
export type Fragment = false | Configuration | ((context: Context, base: Configuration) => Configuration);

export interface Options {
  /** The preset to use. @default from `--env preset=NAME`, `--mode`, `NODE_ENV` or the command, else 'production' */
  env?: string;
  /** Your own presets. A built-in name adds to that preset. @default {} */
  envs?: Record<string, EnvOptions>;
  /** What is being built. @default 'app' */
  kind?: Kind;
  /** The project folder. @default the working directory */
  root?: string;
  /** webpack's `entry`, or a glob that gives an entry and a page per file. @default './src' */
  entry?: Configuration['entry'];
  /** The output folder, relative to `root`. @default 'dist'; 'dist-ssr' for ssr */
  outDir?: string;
  /** The prefix of every URL. @default relative URLs; '/' when serving and for ssr */
  publicPath?: string;
  /** webpack's `devtool`. @default 'cheap-module-source-map' in development, 'source-map' in staging, else false */
  devtool?: string | false;
  /** Patterns for the names of emitted files. @default js/, css/ and assets/, with content hashes */
  filenames?: Filenames;
  /** For `kind: 'library'`. @default { format: 'esm' } */
  library?: LibraryOptions;
  /** Drops, extends, replaces or adds fragments, by name. @default {} */
  fragments?: Record<string, Fragment | undefined>;

  /** JavaScript, TypeScript and JSX. @default true */
  scripts?: boolean | ScriptsOptions;
  /** CSS, Sass, Less and CSS modules. @default true */
  css?: boolean | CssOptions;
  /** Images, fonts, media, text and HTML imports; `?url`, `?inline` and `?raw`. @default true */
  assets?: boolean | AssetsOptions;
  /** CSV, TSV, XML, YAML, TOML and JSON5. @default true */
  data?: boolean | DataOptions;
  /** Markdown, with its images. @default true */
  markdown?: boolean | NoOptions;
  /** glTF models, with their buffers and textures. @default true */
  gltf?: boolean | NoOptions;
  /** Copies `public/` and other files. @default true for an app */
  copy?: boolean | CopyOptions;
  /** `.env` files and constants. @default true, except for a library */
  define?: boolean | DefineOptions;
  /** HTML pages. @default true for an app */
  html?: boolean | HtmlOptions;
  /** Content hashes in file names. @default true, except in development and test and for a library */
  hashing?: boolean | HashingOptions;
  /** Minifies scripts, styles and pages. @default true, except in development and test and for a library */
  minify?: boolean | MinifyOptions;
  /** Runtime, vendor and shared chunks. @default true for an app */
  splitting?: boolean | SplittingOptions;
  /** Removes stale files from `outDir`. @default true, where `outDir` is inside `root` */
  clean?: boolean | CleanOptions;
  /** webpack's filesystem cache. @default true, except in test */
  cache?: boolean | CacheOptions;
  /** webpack-dev-server's options. @default true for an app */
  devServer?: boolean | DevServerOptions;
  /** Progress, readable errors and the size table. @default true */
  report?: boolean | NoOptions;
  /** Fast Refresh and `x.svg?react`. @default on when package.json depends on react */
  react?: boolean | NoOptions;
  /** Single-file components. @default on when package.json depends on vue */
  vue?: boolean | NoOptions;
  /** `manifest.json` and `entrypoints.json`, for servers that write their own HTML. @default false */
  manifest?: boolean | ManifestOptions;
  /** Subresource integrity. @default false */
  integrity?: boolean | NoOptions;
  /** Compresses, converts and resizes images. @default false */
  images?: boolean | ImagesOptions;
  /** Removes unused CSS. @default false */
  purge?: boolean | PurgeOptions;
  /** Fails the build past a size. @default false */
  budgets?: boolean | BudgetsOptions;
  /** Writes a treemap of the bundle, `report.html`. @default false, except in the analyze preset */
  analyze?: boolean | NoOptions;
}

/** A preset. */
export interface EnvOptions extends Omit<Options, 'env' | 'envs' | 'kind' | 'root'> {
  /** The preset that this one starts from. @default 'production' */
  extends?: string;
  /** @default the mode of the preset that it extends */
  mode?: Mode;
}
