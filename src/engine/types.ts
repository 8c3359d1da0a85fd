import type {
  Chunk,
  Compilation,
  Compiler,
  Configuration,
  LoaderContext,
  Module,
  RuleSetRule,
  WebpackPluginInstance,
} from 'webpack';
import type { Stylesheet } from '../shared/css-parts';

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

export type IsPure = (loader: string, options: unknown) => boolean;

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
  open(version: string, isPure: IsPure): void;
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
  /** The one that was asked, with its plugins applied. */
  compiler: Compiler;
  layers: string[];
  type: string | undefined;
  /** In the order in which they run. */
  loaders: string[];
}

/** How the classes of CSS modules are named. All names of a file share one hash, which gzip then stores once. */
export interface ClassNaming {
  /** From its path alone, so that every machine and a server build agree. A Vue file can hold several blocks. */
  hashOf(compiler: Compiler, salt: string, file: string, block?: string): string;
  nameOf(given: { loader: LoaderContext<unknown>; mode: string; hash: string; local: string }): string;
}

/** A bundler's quicker way for a CSS file, which leaves stages of the chain out. */
export interface FastRoute {
  name: 'direct' | 'built-in';
  /** The kinds of request that it can answer. @default all */
  takes?: string[];
  /** The first thing in a stylesheet that may not come out as it does from the chain. */
  obstacle(sheet: Stylesheet, isModule: boolean): string | undefined;
  /** From the chain's last loader: gives the extractor's script. A route without this has rules of its own. */
  load?(loader: LoaderContext<unknown>): Promise<string>;
  /** The same for Sass or Less, given the request that compiles it and what that gives. Without this they take the chain. */
  loadCompiled?(request: string, sheet: Stylesheet, isModule: boolean): string;
}

/** What an engine is told, to put stylesheets in files. */
export interface Styles {
  filename: string;
  chunkFilename: string;
  /** The extractor's own. */
  options: object;
  hot: boolean;
  /** Whether something speaks to the usual extractor, so that nothing may stand in for it. */
  needsExtractor: boolean;
  /** Whether `*.module.css` is a CSS module. */
  modules: boolean;
  salt: string;
  /** The length of the hash in class names, by the first conditions that a file meets. */
  hashLengths(): (Pick<RuleSetRule, 'include' | 'exclude'> & { length: number })[];
  /** The stylesheet, if a script's import of it takes the fast route. */
  fastSheet(file: string): Stylesheet | undefined;
  /** Whether it may, once it is compiled. */
  compilesFirst(file: string): boolean;
  /** Adds rules that come after the user's, and before those of the chain. */
  beforeChain(rules: RuleSetRule[]): void;
}

/** What an engine is told, to compile scripts by itself. */
export interface Scripts {
  /** Our loader, and one that mends the sources which SWC would get wrong. */
  loader: string;
  prepare: { loader: string; codeFilter: RegExp };
  /** What a script must hold for one of these loaders to have work with it. */
  filters: Record<string, RegExp>;
  /** Whether a rule is one of the preset's own. */
  isBuiltIn(rule: object): boolean;
  /** What a published script must hold to need SWC at all, given our loader's options. */
  worthLowering(given: object): RegExp | undefined;
  /** The folders whose scripts have the usual settings, and the exceptions among them. */
  usual: { include: string[]; exclude: string[] };
  /** SWC's options, given our loader's. */
  optionsFor(given: object, file: { language: string; installed: boolean; esm: boolean }): object;
  /** Differs whenever those options would. */
  version: string;
  /** Reports a change to the settings under watch, which fixed options cannot follow. */
  noticeChanges(compiler: Compiler): void;
}

/** What an engine is told of a library that is built as several files. */
export interface Parts {
  /** What an import asks for in the output, if it leaves its file. */
  externalFor(issuer: string, request: string): string | undefined;
  /** Whether a module's exports are those of a file. */
  hasOwnFile(resource: string): boolean;
}

/** Definitions that may change under watch. */
export type Varies = (name: string) => boolean;

/** All that the features need of a bundler, beyond the public hooks of its compiler. */
export interface Engine {
  /** Also the name of its command. */
  name: Bundler;
  /** The bundler's own module. */
  load(root: string): typeof import('webpack');
  /** What every config needs. */
  base(run: Run): Configuration;
  cache(run: Run): Configuration;
  /** Nothing where the final config has no persistent cache. */
  cacheOf(compiler: Compiler, directory: string, maxAge: number): CacheControl | undefined;
  css: {
    /** The extractor's loader. */
    loader(): string;
    /** Adds the extractor unless the user has, and gives the loader that belongs to the one in use. */
    extract(compiler: Compiler, styles: Styles): string;
    /** Loaders that come before all others of the chain. */
    firstStages: { loader: string }[];
    fastRoute: FastRoute;
    naming: ClassNaming;
    /** Takes one of two ways to minify the stylesheets that plugins emit. */
    minifyRest(ways: { byPlugin(): void; directly(): void }): void;
    /** Has requests in and for stylesheets mean what they do in a browser. */
    resolveRequests(compiler: Compiler): void;
    /** Has a stylesheet that lazy chunks share load once, with the order of each chunk's styles kept. */
    splitShared(compiler: Compiler): void;
    /** Leaves out the scripts of these names, whose entries have only stylesheets. */
    removeScripts(compiler: Compiler, names: RegExp): void;
    /** The text of one extracted stylesheet. */
    contentOf(module: Module): string | undefined;
  };
  /** Plugins that put a compiler of the bundler's own in the place of our script loader, where it does the same. */
  speedUpScripts(scripts: () => Scripts): WebpackPluginInstance[];
  /** Minifies with SWC, given terser's options. Only where ours is `alone` may it run before other minimizers. */
  minifyScripts(compiler: Compiler, options: object, alone: boolean): void;
  /** Has assets of fewer bytes inlined, unless the user has a condition, and except the SVG files that `keep` picks. */
  inlineBelow(compiler: Compiler, limit: number, keep: (svg: string) => boolean): void;
  /** Does nothing where the user has given the resolver a tsconfig. */
  followPaths(compiler: Compiler, configs: PathSettings): void;
  /** Keeps files out of `import()` with a variable. */
  leaveOutOfContexts(compiler: Compiler, files: RegExp): void;
  /** Has a library's workers and `new URL()` files named in the way that a consumer's bundler follows. */
  staticUrls: Configuration;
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
  createCompiler(config: Configuration): Compiler;
  /** Asks the bundler what a script's import of a file would get. `prepare` sees the rules after the plugins have. */
  matchRules(
    config: Configuration,
    path: string,
    query: string,
    prepare: (rules: unknown[]) => RuleSetRule[],
  ): Promise<Effects>;
  /** Prepares for files that import each other as externals, where what is external may change while the importer does not. */
  buildInParts(compiler: Compiler, parts: Parts): void;
  writesToDisk(compiler: Compiler): boolean;
  failed(compilation: Compilation, module: Module): boolean;
  /** The files that a module's loaders read. */
  filesRead(compilation: Compilation, module: Module): string[];
  /** Bytes before minifying, of the script alone where the module is also a file. */
  sizeOf(module: Module): number;
}
