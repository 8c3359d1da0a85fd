// What a fragment may know and ask. All of this file is public.

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Compilation, Configuration, PathData, RuleSetRule, RuleSetUseItem, WebpackPluginInstance } from 'webpack';
import type { Mode } from '../shared/targets';

export type Kind = 'app' | 'library' | 'ssr' | 'node';

/** A tool that loads the config, to compile the sources as the build does. */
export type Host = 'jest' | 'vitest' | 'storybook';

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

export type Middleware = (request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void) => void;

/** The dev server, before it starts. It is the same for each engine and version. */
export interface DevServer {
  /** The path under which it offers the build, such as `/`. */
  readonly path: string;
  /** Adds a route. It comes after the host check, and before the build or a proxy can answer. */
  use(middleware: Middleware): void;
  /** Adds an entry to `devServer.proxy`, after the user's. */
  proxy(route: object): void;
  /** Gives the origin, such as `http://localhost:8080`, once there is one. */
  onListening(listener: (origin: string) => void): void;
  /** Reloads each open page. */
  reload(): void;
}

/** What a fragment knows about the build. */
export interface Context {
  /** The name of the preset. */
  readonly env: string;
  readonly mode: Mode;
  readonly kind: Kind;
  /** Set for a library. */
  readonly format: 'esm' | 'cjs' | 'umd' | undefined;
  /** Whether the dev server is running. */
  readonly serve: boolean;
  readonly engine: 'webpack' | 'rspack';
  /** The engine's own module, for plugins such as `bundler.DefinePlugin`. */
  readonly bundler: typeof import('webpack');
  /** Set where a test runner or Storybook asks, and no site is built. */
  readonly host: Host | undefined;
  /** Absolute. */
  readonly root: string;
  /** Absolute. */
  readonly outDir: string;
  /** Absolute, unless `copy.publicDir` is false. */
  readonly publicDir: string | undefined;
  /** An absolute folder for what may be deleted at any time. */
  readonly cacheFolder: string;
  /** `'auto'` where URLs are relative. */
  readonly publicPath: string;
  /** What to build for, as browserslist names it: `'chrome 107'`, or `'node 20.0'` for the kind `node`. */
  readonly targets: readonly string[];
  /** The pages that `html` writes, each with the absolute path of its template if it has one. */
  readonly pages: readonly { filename: string; template?: string; data?: Record<string, unknown> }[];
  /** The paths that the built-in rules take. */
  readonly fileTypes: Readonly<Record<'script' | 'stylesheet' | 'asset', RegExp>>;
  /** Whether a fragment is on. */
  enabled(name: string): boolean;
  /** Whether a layer said `true`, as opposed to the fragment being on by default. */
  forced(name: string): boolean;
  /** The file name pattern for one kind of output. */
  filename(key: keyof Filenames): string;
  /** What `output.assetModuleFilename` gives for an asset. */
  assetName(data: PathData): string;
  /** A complete `use` for a stylesheet language, given the loaders that turn it into CSS. `extract` overrules `css.extract: 'entries'`. */
  styleLoaders(options?: { modules?: boolean; extract?: boolean; loaders?: RuleSetUseItem[] }): RuleSetUseItem[];
  /** A complete `use` for a script language, given the loaders that turn it into JavaScript or JSX. */
  scriptLoaders(options?: { loaders?: RuleSetUseItem[] }): RuleSetUseItem[];
  /** A rule that gives every script `import url, { ReactComponent } from './a.svg'`. With `inline`, the URL is a `data:` one. */
  svgRule(options?: { inline?: boolean }): RuleSetRule;
  /** The file of a package that the project may have installed. */
  findPackage(request: string): string | undefined;
  /** Loads such a package. If it is missing, the error says that `feature` needs it, and how to install it. */
  loadPackage<Exports = unknown>(name: string, feature: string): Exports;
  /** A plugin that runs at one `Compilation.PROCESS_ASSETS_STAGE_*` of each build. What `run` throws is an error of that build. */
  onAssets(stage: number, run: (compilation: Compilation) => void | Promise<void>): WebpackPluginInstance;
  /** A plugin that runs only under the dev server and `preview`. */
  onServe(setUp: (server: DevServer) => void): WebpackPluginInstance;
}

/** Rspack's plugins have the shape of webpack's, and another type of compiler. */
type AnyPlugin = NonNullable<Configuration['plugins']>[number] | { apply: CallableFunction };

/** A bundler's config, whose plugins may be those of either engine. */
export interface FragmentConfig extends Omit<Configuration, 'plugins' | 'optimization'> {
  plugins?: AnyPlugin[];
  optimization?: Omit<NonNullable<Configuration['optimization']>, 'minimizer'> & { minimizer?: (AnyPlugin | '...')[] };
}

/** `false` drops a fragment, an object is merged on top of it, and a function replaces it. */
export type Fragment = false | FragmentConfig | ((context: Context, base: Configuration) => FragmentConfig);
