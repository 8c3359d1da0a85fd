import type { Configuration } from 'webpack';
import type { AssetsOptions } from '../features/assets/fragment';
import type { ImagesOptions } from '../features/assets/images.fragment';
import type { ManifestOptions } from '../features/backend/manifest.fragment';
import type { CacheOptions } from '../features/cache/fragment';
import type { HashingOptions } from '../features/chunks/hashing.fragment';
import type { SplittingOptions } from '../features/chunks/splitting.fragment';
import type { CleanOptions } from '../features/clean/fragment';
import type { CopyOptions } from '../features/copy/options';
import type { DefineOptions } from '../features/define/options';
import type { DevServerOptions } from '../features/dev-server/fragment';
import type { MinifyOptions } from '../features/minify/options';
import type { HtmlOptions } from '../features/pages/options';
import type { AnalyzeOptions } from '../features/report/analyze.fragment';
import type { BudgetsOptions } from '../features/report/budgets.fragment';
import type { ScriptsOptions } from '../features/scripts/options';
import type { ReactOptions } from '../features/scripts/react.fragment';
import type { CssOptions } from '../features/styles/options';
import type { PurgeOptions } from '../features/styles/purge-options';
import type { TypeCheckOptions } from '../features/type-check/fragment';
import type { DataOptions } from '../formats/options';
import type { Filenames, Fragment, Kind } from '../kit/context';
import type { FragmentCall } from '../kit/fragment';
import type { LibraryOptions } from '../kit/project';
import type { Mode } from '../shared/targets';

type NoOptions = Record<string, never>;

export type Nested<Given> = Given | readonly Nested<Given>[] | false | null | undefined;

/** Options, a list of layers, or nothing. */
export type Layer = Nested<Options>;

type HostLayer = Nested<Omit<EnvOptions, 'extends' | 'mode'>>;

export interface Options {
  /** The preset to use. @default from `--env preset=NAME`, `--mode`, `NODE_ENV` or the command, else 'production' */
  env?: string;
  /** Your own presets. A built-in name adds to that preset. @default {} */
  envs?: Record<string, Nested<EnvOptions>>;
  /** More options for `jest`, `vitest` or `storybook`. @default {} */
  hosts?: {
    /** @default {} */
    jest?: HostLayer;
    /** @default {} */
    vitest?: HostLayer;
    /** @default {} */
    storybook?: HostLayer;
  };
  /** What is being built. @default 'app' */
  kind?: Kind;
  /** The project folder. @default the working directory */
  root?: string;
  /** webpack's `entry`, or a glob that gives an entry and a page per file. @default src/index.*, else src/main.* */
  entry?: Configuration['entry'];
  /** The output folder, relative to `root`. @default 'dist'; 'dist-ssr' for ssr */
  outDir?: string;
  /** The prefix of every URL. @default relative URLs; '/' with a router, when serving and for ssr */
  publicPath?: string;
  /** webpack's `devtool`. @default 'cheap-module-source-map' in development, 'source-map' in staging, else false */
  devtool?: string | false;
  /** Patterns for the names of emitted files. @default js/, css/ and assets/, with content hashes */
  filenames?: Filenames;
  /** For `kind: 'library'`. @default { format: 'esm' } */
  library?: LibraryOptions;
  /** For `ssr` and `node`: the packages to bundle. @default for node true; for ssr those that Node could not load */
  bundlePackages?: boolean | string[];
  /** Drops, extends, replaces or adds fragments, by name. @default {} */
  fragments?: Record<string, Fragment | FragmentCall | undefined>;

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
  react?: boolean | ReactOptions;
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
  /** Runs the project's `tsc` or `vue-tsc` beside the build. @default false */
  typeCheck?: boolean | TypeCheckOptions;
  /** Writes `report.html` and `report.json`, on what ships and why. @default false, except in the analyze preset */
  analyze?: boolean | AnalyzeOptions;
  /** Writes `licenses.txt`, with the licence of each package that ships. @default false */
  licenses?: boolean | NoOptions;
  /** Asks again for a lazy script or stylesheet that failed to load. @default false */
  retry?: boolean | NoOptions;
}

/** A preset. */
export interface EnvOptions extends Omit<Options, 'env' | 'envs' | 'hosts' | 'kind' | 'root'> {
  /** The preset that this one starts from. @default 'production' */
  extends?: string;
  /** @default the mode of the preset that it extends */
  mode?: Mode;
}
