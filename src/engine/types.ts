import type { Chunk, Compilation, Compiler, Configuration, LoaderContext, Module, RuleSetRule } from 'webpack';

export type Bundler = 'webpack' | 'rspack';

/** How the bundler was started. */
export interface Run {
  /** Whether by its own command. */
  cli: boolean;
  serve: boolean;
  watch: boolean;
}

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
  /** What any other loader than a pure one has made is not taken from an earlier process. `spoil` has the next one start afresh. */
  open(version: string, isPure: (loader: string) => boolean, spoil: (reason: string) => void): void;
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
  /** Whether a path may lead to a declaration. */
  toDeclarations: boolean;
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

/** How the classes of CSS modules are named. */
export interface ClassNames {
  /** With `[local]` and `[hash]`, which stands for the file. */
  pattern: string;
  hashLength: number;
  salt: string;
}

/** A bundler's own support for stylesheets, which needs no loader. */
export interface BuiltInCss {
  /** The end of a rule, for plain stylesheets or for CSS modules. Its loaders run last. */
  rule(names: ClassNames | undefined, installed: boolean): RuleSetRule;
  /** The kind of request that one stylesheet makes for the classes of another. */
  composing: string;
  setUp(compiler: Compiler, names: { filename: string; chunkFilename: string }): void;
  /** What it writes for `[hash]`, before that is cut to length. */
  hashOf(compiler: Compiler, salt: string, file: string): string;
}

/** Definitions that may change under watch. */
export type Varies = (name: string) => boolean;

/** All that the features need of a bundler, beyond the public hooks of its compiler. */
export interface Engine {
  /** Also the name of its command. */
  name: Bundler;
  /** What every config needs. */
  base(run: Run): Configuration;
  cache(run: Run): Configuration;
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
    /** Leaves out the scripts of these names, whose entries have only stylesheets. */
    removeScripts(compiler: Compiler, names: RegExp): void;
    builtIn?: BuiltInCss;
    /** The text of one extracted stylesheet. */
    contentOf(module: Module): string | undefined;
  };
  /** The loader of a bundler that has SWC in it. Such a bundler also takes a `codeFilter` for any loader. */
  swcLoader?: string;
  /** Minifies with that SWC, given terser's options. */
  minifyScripts?(compiler: Compiler, options: object): void;
  /** Has assets of fewer bytes inlined, unless the user has a condition, and except the SVG files that `keep` picks. */
  inlineBelow(compiler: Compiler, limit: number, keep: (svg: string) => boolean): void;
  /** Does nothing where the user has given the resolver a tsconfig. */
  followPaths(compiler: Compiler, configs: PathSettings): void;
  /** Keeps files out of `import()` with a variable. */
  leaveOutOfContexts(compiler: Compiler, files: RegExp): void;
  /** Has an installed package run the `.js` that it ships, where a `.ts` lies beside it. */
  preferShippedScripts(compiler: Compiler): void;
  hasPlugin(compiler: Compiler, plugin: KnownPlugin): boolean;
  /** `read` is called for each build, with the names that other plugins define. */
  define(compiler: Compiler, read: (taken: Set<string>) => Definitions, varies?: Varies): void;
  /** All that plugins have defined so far. */
  definedNames(compilation: Compilation): Set<string>;
  rewriteProblems(compiler: Compiler, rewrite: (problems: Error[], compilation: Compilation) => Error[]): void;
  /** Has the runtime check lazy chunks, against hashes that it holds as these placeholders. */
  integrity(compiler: Compiler, placeholder: (chunk: Chunk, type: 'js' | 'css') => string): void;
  /** Refuses a dev server that is too old, and makes up for the faults of others. */
  prepareServing(compiler: Compiler): void;
  /** Compiles each `import()` when a page first reaches it. Gives the request for its client, unless the user decides. */
  lazy(compiler: Compiler, servedPath: string): string | undefined;
  /** Compiles worklets as well as workers, and names a service worker's file, given its source's. */
  workers(compiler: Compiler, nameOf: (source: string) => string): void;
  reactRefresh(compiler: Compiler): void;
  /** Asks the bundler what a script's import of a file would get. `prepare` sees the rules after the plugins have. */
  matchRules(
    config: Configuration,
    path: string,
    query: string,
    prepare: (rules: unknown[]) => RuleSetRule[],
  ): Promise<Effects>;
  writesToDisk(compiler: Compiler): boolean;
  failed(compilation: Compilation, module: Module): boolean;
  /** The files that a module's loaders read. */
  filesRead(compilation: Compilation, module: Module): string[];
  /** Bytes before minifying, of the script alone where the module is also a file. */
  sizeOf(module: Module): number;
}
