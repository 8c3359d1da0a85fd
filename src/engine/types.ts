import type { Chunk, Compilation, Compiler, Configuration, LoaderContext, Module } from 'webpack';

export type HtmlPlugin = typeof import('html-webpack-plugin');

/** Code by name, as DefinePlugin takes it. */
export type Definitions = Record<string, string | Record<string, string>>;

/** Plugins that a user may bring, in place of the one that the preset would add. */
export type KnownPlugin = 'html' | 'extract' | 'vue' | 'refresh';

/** One stylesheet as css-loader lists it: id, text, media, source map, supports, layer. */
export type StyleItem = [string, string, string?, unknown?, string?, string?];

/** The persistent cache of one compiler, before it is opened. */
export interface CacheControl {
  /** The folder that holds all caches. */
  directory: string;
  /** The config files that the command loaded. */
  configFiles: string[];
  /** Names the cache unless the user has, and gives its folder. */
  place(name: string): string;
  /** The user's own version, if any. */
  version: string | undefined;
  /** In milliseconds. */
  maxAge: number;
  /** What any other loader than a pure one has made is not taken from an earlier process. */
  open(version: string, isPure: (loader: string) => boolean): void;
  /** Relieves the bundler of watching the files of loaders and configs, and gives them. */
  takeTools(compilation: Compilation): string[];
  makeReadOnly(): void;
  keepInMemory(): void;
  /** Runs once all is written. */
  onClose(listener: () => void): void;
  /** Whether a folder holds a cache of this engine. */
  isCache(folder: string): boolean;
}

/** Which tsconfig's `paths` hold for which importers. */
export interface PathSettings {
  main: string;
  others: [covers: (file: string) => boolean, tsconfig: string][];
  /** The importers for which none does. */
  packages: RegExp;
}

/** What the rules do with one request. */
export interface Effects {
  layers: string[];
  type: string | undefined;
  /** In the order in which they run. */
  loaders: string[];
}

/** All that the features need of a bundler, beyond the public hooks of its compiler. */
export interface Engine {
  /** What every config needs. `runsOnce` says that no second build follows in this process. */
  base(runsOnce: boolean): Configuration;
  cache(): Configuration;
  /** Nothing where the final config has no persistent cache. */
  cacheOf(compiler: Compiler, directory: string, maxAge: number): CacheControl | undefined;
  css: {
    /** The extractor's loader. */
    loader(): string;
    /** Adds the extractor unless the user has, and gives the loader that belongs to the one in use. */
    extract(compiler: Compiler, options: object, hot: boolean): string;
    /** Has requests in and for stylesheets mean what they do in a browser. */
    resolveRequests(compiler: Compiler): void;
    /** Has a stylesheet that lazy chunks share load once, with the order of each chunk's styles kept. */
    splitShared(compiler: Compiler): void;
    /** From the loader before the extractor: gives its module for a stylesheet that names no other file, more quickly. */
    shortcut?: (loader: LoaderContext<unknown>) => Promise<string | undefined>;
    /** The text of one extracted stylesheet. */
    contentOf(module: Module): string | undefined;
  };
  /** Does nothing where the user has given the resolver a tsconfig. */
  followPaths(compiler: Compiler, configs: PathSettings): void;
  /** Keeps files out of `import()` with a variable. */
  leaveOutOfContexts(compiler: Compiler, files: RegExp): void;
  /** Has an installed package run the `.js` that it ships, where a `.ts` lies beside it. */
  preferShippedScripts(compiler: Compiler): void;
  hasPlugin(compiler: Compiler, plugin: KnownPlugin): boolean;
  /** `read` is called for each build, with the names that other plugins define. */
  define(compiler: Compiler, read: (taken: Set<string>) => Definitions): void;
  /** All that plugins have defined so far. */
  definedNames(compilation: Compilation): Set<string>;
  rewriteProblems(compiler: Compiler, rewrite: (problems: Error[], compilation: Compilation) => Error[]): void;
  /** Has the runtime check lazy chunks, against hashes that it holds as these placeholders. */
  integrity(compiler: Compiler, placeholder: (chunk: Chunk, type: 'js' | 'css') => string): void;
  /** Refuses a dev server that is too old. */
  checkDevServer(root: string): void;
  /** Compiles each `import()` when a page first reaches it. */
  lazy(compiler: Compiler, servedPath: string): void;
  /** Compiles worklets as well as workers, and names a worker's file where `nameOf` gives a name. */
  workers(compiler: Compiler, nameOf: (compilation: Compilation, chunk: Chunk) => string | undefined): void;
  reactRefresh(compiler: Compiler): void;
  writesToDisk(compiler: Compiler): boolean;
  failed(module: Module): boolean;
  /** The files that a module's loaders read. */
  filesRead(module: Module): string[];
  /** Bytes before minifying, of the script alone where the module is also a file. */
  sizeOf(module: Module): number;
}
